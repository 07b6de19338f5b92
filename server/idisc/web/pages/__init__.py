"""Routes for browsers: the pages, their scripts, and the files of a course."""
