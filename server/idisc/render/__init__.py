"""Drawing the disc on the server, with VTK in processes of its own: a GL driver can crash."""
