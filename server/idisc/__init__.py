"""i-Disc: a topic map shown as a rotatable disc. The command is its interface; its modules are private."""
