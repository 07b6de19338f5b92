"""Routes for programs: JSON, XML-RPC, oEmbed and rendered frames."""
