"""The settings file that lists the portals, the tool's key beside it, and a saved registration."""

import hashlib
import json
import os
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa

from idisc.errors import QueryError
from idisc.maps.entry import Entry
from idisc.web.security.access import Course, matches, opaque_key
from idisc.web.settings import Settings

FORMAT = 1
ANY_DEPLOYMENT = "*"
_VISIT_HOURS = 8
_TOP_KEYS = ("restricted", "visit_hours", "private_networks")
_PLATFORM_KEYS = ("issuer", "client_id", "deployment_ids", "login_url", "key_set_url", "maps")

_TEMPLATE = """\
# The portals that may launch i-Disc. Restart the server after a change.
format = {format}
public_url = {public_url}
key = {key}

# Maps that only launched users may see, by name. "*" means all.
restricted = []

# How long a launch lets its user in.
visit_hours = {visit_hours}

# One block for each portal that is registered by hand, with what its administrator gets back.
# [[platform]]
# issuer = "https://moodle.example.edu"
# client_id = "..."
# deployment_ids = ["1"]
# login_url = "https://moodle.example.edu/mod/lti/auth.php"
# key_set_url = "https://moodle.example.edu/mod/lti/certs.php"
# maps = ["*"]  # The maps that this portal may launch.

# One block for each course that has maps for its members alone.
# [[course]]
# issuer = "https://moodle.example.edu"
# id = "42"
# maps = ["exam"]
"""


class SettingsError(QueryError):
    def __init__(self, path: Path, message: str) -> None:
        super().__init__(f"{path}: {message}")


@dataclass(frozen=True, slots=True)
class Platform:
    issuer: str
    client_id: str
    deployment_ids: tuple[str, ...]
    login_url: str
    key_set_url: str
    maps: tuple[str, ...]
    self_registered: bool = False
    """Whether its addresses are the portal's own word, not the operator's."""


@dataclass(frozen=True, slots=True, repr=False)
class Registry:
    path: Path
    public_url: str
    private_key: rsa.RSAPrivateKey
    public_key: str
    secret: bytes
    """Signs access tokens and cookies. It follows from the key, so replicas agree on it."""
    restricted: tuple[str, ...]
    visit_s: float
    platforms: tuple[Platform, ...]
    courses: tuple[Course, ...]
    private_networks: tuple[IPv4Network | IPv6Network, ...]

    def complete(self, settings: Settings) -> Settings:
        if settings.public_url not in (None, self.public_url):
            raise SettingsError(self.path, "public_url differs from --public-url. Leave the option out.")
        return replace(settings, public_url=self.public_url)

    def check_maps(self, entries: Sequence[Entry], *, more_may_come: bool = False) -> None:
        """A misspelt name would leave a map open to all."""
        names = [entry.name for entry in entries]
        named = [("restricted", pattern) for pattern in self.restricted]
        named += [("A [[course]]", pattern) for course in self.courses for pattern in course.maps]
        for setting, pattern in named:
            is_open_ended = more_may_come and "*" in pattern
            if not is_open_ended and not any(matches(entry, [pattern]) for entry in entries):
                message = f'{setting} names "{pattern}", which is no map served here.'
                raise SettingsError(self.path, message + _suggestion(pattern, names))


def is_local(url: str) -> bool:
    return urlsplit(url).hostname in ("localhost", "127.0.0.1", "::1")


def origin(url: str) -> str:
    """As a browser writes it."""
    scheme, host = urlsplit(url.lower())[:2]
    return f"{scheme}://{host.removesuffix(':443' if scheme == 'https' else ':80')}"


def create_registry(path: Path, public_url: str) -> Path:
    """Write new settings and, unless there is one, a key. Returns the key's path."""
    key_path = path.with_name(f"{path.stem}-key.pem")
    if not key_path.exists():
        pem = _private_pem(rsa.generate_private_key(public_exponent=65537, key_size=2048))
        with open(key_path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(pem)
    url, key = (json.dumps(text, ensure_ascii=False) for text in (public_url, key_path.name))
    with path.open("x", encoding="utf-8") as settings:
        settings.write(_TEMPLATE.format(format=FORMAT, public_url=url, key=key, visit_hours=_VISIT_HOURS))
    return key_path


def registration_text(platform: Platform) -> str:
    lines = [f"{key} = {json.dumps(getattr(platform, key), ensure_ascii=False)}\n" for key in _PLATFORM_KEYS]
    note = "# A portal that registered itself. A change here, or deleting the file, takes effect at once."
    return f"{note}\nformat = {FORMAT}\n{''.join(lines)}"


def read_registration(path: Path) -> Platform:
    return replace(_platform(_versioned(path), "format"), self_registered=True)


def read_registry(path: Path) -> Registry:
    top = _versioned(path)
    top.allow("format", "public_url", "key", *_TOP_KEYS, "platform", "course")
    hours = top.values.get("visit_hours", _VISIT_HOURS)
    if type(hours) not in (int, float) or not 0 < hours <= 24 * 366:
        raise SettingsError(path, "visit_hours must be a number above 0, and at most a year's.")
    platforms = tuple(map(_platform, top.blocks("platform")))
    try:
        networks = tuple(ip_network(text, strict=False) for text in top.texts("private_networks", ()))
    except ValueError:
        raise SettingsError(path, 'private_networks must be like ["10.20.0.0/16"].') from None
    if len({(platform.issuer, platform.client_id) for platform in platforms}) < len(platforms):
        raise SettingsError(
            path, "Two platforms have one issuer and client_id. List both deployment_ids in one."
        )
    key = _read_key(path.parent / top.text("key"))
    private_pem = _private_pem(key)
    public_pem = key.public_key().public_bytes(
        serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo
    )
    return Registry(
        path,
        top.url("public_url").rstrip("/") + "/",
        key,
        public_pem.decode(),
        hashlib.sha256(b"idisc secret " + private_pem).digest(),
        top.texts("restricted", ()),
        hours * 3600,
        platforms,
        tuple(map(_course, top.blocks("course"))),
        networks,
    )


@dataclass(frozen=True, slots=True)
class _Table:
    path: Path
    values: dict[str, Any]
    place: str

    def allow(self, *keys: str) -> None:
        for key in self.values:
            if key not in keys:
                misplaced = " It belongs above the first [[platform]] or [[course]]." * (key in _TOP_KEYS)
                remedy = misplaced or _suggestion(key, keys) or f" The settings are {', '.join(keys)}."
                raise SettingsError(self.path, f"{key}{self.place} is no setting.{remedy}")

    def blocks(self, key: str) -> list["_Table"]:
        blocks = self.values.get(key, [])
        if not isinstance(blocks, list) or not all(isinstance(block, dict) for block in blocks):
            raise SettingsError(self.path, f"Begin each {key} with [[{key}]], in double brackets.")
        return [_Table(self.path, block, f" of {key} {number}") for number, block in enumerate(blocks, 1)]

    def text(self, key: str) -> str:
        return self._as_text(key, self.values.get(key))

    def texts(self, key: str, default: tuple[str, ...] | None = None) -> tuple[str, ...]:
        if key not in self.values and default is not None:
            return default
        values = self.values.get(key)
        return tuple(
            self._as_text(key, value) for value in (values if isinstance(values, list) else [values])
        )

    def url(self, key: str) -> str:
        url = self.text(key)
        if not re.fullmatch(r"https?://[^\s/?#]+[^\s#]*", url):
            raise SettingsError(self.path, f"{key}{self.place} must be a whole address, beginning https://.")
        return url

    def _as_text(self, key: str, value: object) -> str:
        # Portals show some ids as numbers, and people type them so.
        if type(value) in (str, int) and str(value).strip():
            return str(value).strip()
        raise SettingsError(self.path, f'{key}{self.place} is missing, or is not text in "quotes".')


def _versioned(path: Path) -> _Table:
    top = _Table(path, _parse(path), "")
    if "format" not in top.values:
        raise SettingsError(path, f"The line format = {FORMAT} is missing. Is this a file that i-Disc wrote?")
    if top.text("format") != str(FORMAT):
        raise SettingsError(
            path, f"This i-Disc reads settings with format = {FORMAT}. Is the file from a newer one?"
        )
    return top


def _course(table: _Table) -> Course:
    table.allow("issuer", "id", "maps")
    return Course(opaque_key(table.text("issuer"), table.text("id")), table.texts("maps"))


def _platform(table: _Table, *other_keys: str) -> Platform:
    table.allow(*_PLATFORM_KEYS, *other_keys)
    return Platform(
        table.text("issuer"),
        table.text("client_id"),
        table.texts("deployment_ids"),
        table.url("login_url"),
        table.url("key_set_url"),
        table.texts("maps", ("*",)),
    )


def _parse(path: Path) -> dict[str, Any]:
    try:
        content = path.read_bytes()
        # Windows editors and shells add a byte-order mark, or save UTF-16.
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        return tomllib.loads(re.sub(r"\r\n?", "\n", text))
    except FileNotFoundError:
        raise SettingsError(
            path, f"There is no such file. Create it with: idisc lti {path} --public-url URL"
        ) from None
    except UnicodeDecodeError:
        raise SettingsError(path, "Save this file as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(path, f"This is not valid TOML: {error}.") from None


def _read_key(path: Path) -> rsa.RSAPrivateKey:
    try:
        key = serialization.load_pem_private_key(path.read_bytes(), password=None)
    except FileNotFoundError:
        raise SettingsError(
            path, "The key is missing. Restore it, or set LTI up again with idisc lti."
        ) from None
    except (ValueError, TypeError):
        key = None
    if not isinstance(key, rsa.RSAPrivateKey):
        raise SettingsError(path, "The key must be a private RSA key in PEM form, without a password.")
    return key


def _private_pem(key: rsa.RSAPrivateKey) -> bytes:
    return key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )


def _suggestion(word: str, choices: Sequence[str]) -> str:
    return "".join(f' Did you mean "{near}"?' for near in get_close_matches(word, choices, 1))
