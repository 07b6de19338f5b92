"""i-Disc: a topic map shown as a rotatable disc. The `idisc` command is its interface; its modules are private."""
