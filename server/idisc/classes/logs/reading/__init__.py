"""Reading logs and grades as they are saved. Nothing here knows of a map."""
