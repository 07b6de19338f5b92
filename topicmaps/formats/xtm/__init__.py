"""XML Topic Maps: versions 1.0, 2.0 and 2.1 are read, and 2.1 is written."""
