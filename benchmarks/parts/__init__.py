"""Each module here is a part: its `measure(options)` yields the rows that it adds to the table."""
