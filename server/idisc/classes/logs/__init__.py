"""From a portal's log, or from a recorded class, to the `Log` whose paths are analysed."""
