"""A slice of the hierarchy as a disc: its layout, colours, mesh and camera."""
