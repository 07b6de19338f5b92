"""PDF documents and slides."""
