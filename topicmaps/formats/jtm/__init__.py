"""JSON Topic Maps: versions 1.0 and 1.1 are read, and 1.1 is written."""
