"""The Compact Topic Maps syntax (ISO 13250-6, draft of 2010-03-31), for reading."""
