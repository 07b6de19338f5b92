"""What an operator can set, and the limits that hold for every request."""

from dataclasses import dataclass, field
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path

MAX_BODY_BYTES = 256 * 1024
MAX_ATTACHMENT_BYTES = 500 * 1024 * 1024
MAX_UPLOAD_READING_S = 600
MAX_UPLOAD_MEMORY_BYTES = 2000 * 1024 * 1024
MAX_LOG_BYTES = 100 * 1024 * 1024
MAX_LOG_READING_S = 120
MAX_SOCKET_MESSAGE_BYTES = 64 * 1024
MAX_SOCKETS = 20_000
MAX_WAITING_REQUESTS = 20_000
MAX_WAITING_FOR_RECORD = 4000
MAX_QUEUE_WAIT_S = 1
MAX_PAGE_ITEMS = 10_000
MAX_MULTICALL_CALLS = 1000
MAX_MULTICALL_S = 5
MAX_LOADING_WAIT_S = 60
MAX_BODY_WAIT_S = 20
REQUESTS_PER_S = 5000
BURST_S = 10
"""An address may use this many seconds' worth of requests at once, as a class does that opens a link."""
CACHE_BYTES = 32 * 1024 * 1024
ANSWER_CACHE_BYTES = 24 * 1024 * 1024

LOOPBACK = (ip_network("127.0.0.0/8"), ip_network("::1"))


@dataclass(frozen=True, slots=True)
class Settings:
    host: str = "127.0.0.1"
    port: int = 8080
    public_url: str | None = None
    """The server's address as browsers see it, with a closing slash."""
    embed_origins: tuple[str, ...] = ()
    """Who may frame the pages and read the API from a script. Empty means anybody."""
    proxies: tuple[IPv4Network | IPv6Network, ...] = LOOPBACK
    """Whose X-Forwarded headers are believed."""
    requests_per_s: int = REQUESTS_PER_S
    lti: Path | None = None
    edit: bool = False
    key: str | None = field(default=None, repr=False)
    """The instructor's. Without one, nothing can be changed."""
    uploads: Path | None = None
    upload_mb: int = 1000
    uploads_total_mb: int = 20_000
    record: str | None = field(default=None, repr=False)
    """The address of the classes' database, or "" for the usual file. Without one, nothing is recorded."""
