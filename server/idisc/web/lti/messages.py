"""What all messages between a portal and the tool share."""

from typing import Any

from idisc.web.errors import HttpError

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
LINKING_CLAIM = "https://purl.imsglobal.org/spec/lti-dl/claim/"
VERSION = "1.3.0"
CLOCK_SKEW_S = 60
"""How far the portal's clock may be from the server's, either way."""

AGAIN = "Open the map again from your course."


def refused(message: str, status: int = 401) -> HttpError:
    return HttpError(message, "launch-refused", status)


def quoted(value: object) -> str:
    return f"“{str(value or '')[:200]}”"


def section(message: dict[str, Any], key: str) -> dict[str, Any]:
    """A nested object, or an empty one in place of anything else."""
    value = message.get(key)
    return value if isinstance(value, dict) else {}
