"""3D models: glTF and VRML."""
