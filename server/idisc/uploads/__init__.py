"""Maps that instructors upload: receiving their files, keeping them, and showing them."""
