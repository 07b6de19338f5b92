"""LTI 1.3: launches from a portal, and deep linking. pylti1p3next checks the messages."""
