"""Made-up classes, with which a newcomer can try the class view."""
