"""Pictures and offline packages."""
