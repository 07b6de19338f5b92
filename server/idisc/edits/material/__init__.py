"""What edits do to the files that students read: attaching some, and withholding others."""
