"""What several parts need: browsers, servers, peers and maps."""
