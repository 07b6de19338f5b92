"""LTI 1.3: registration with a portal, launches from it, and deep linking. PyJWT checks the signatures."""
