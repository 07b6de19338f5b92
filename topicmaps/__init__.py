"""Read and write topic maps (ISO 13250)."""
