"""What PowerPoint, OpenDocument and PDF slides have in common."""
