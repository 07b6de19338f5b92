"""Where a class is: from the record's events to the figures that its instructors see."""
