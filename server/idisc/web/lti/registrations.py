"""The folder in which portals that registered themselves are kept, with the invitations to do so.

All that replicas share is in its files. `ID.invitation` is an address that is still good. It is renamed
while it is being used, which only one process can do. `HOST-HASH.toml` is a registration.
"""

import hashlib
import hmac
import json
import logging
import re
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlsplit

from idisc.web.lti.settings_file import (
    Platform,
    Registry,
    SettingsError,
    read_registration,
    registration_text,
)
from topicmaps.atomic import replacing

log = logging.getLogger(__name__)

_INVITATION_DAYS = 14
_INVITATION_FORMAT = 1
_DAY_S = 24 * 3600


class NotInvited(Exception):
    """The address is not genuine, has expired, has been used or is being used."""


class Registrations:
    def __init__(self, registry: Registry) -> None:
        self.folder = registry.path.with_name(f"{registry.path.stem}-registrations")
        self._listed = registry.platforms
        self._secret = registry.secret
        self._read: dict[tuple[Path, int, int], Platform | None] = {}

    def platforms(self) -> list[Platform]:
        """As they are now. The settings file overrules a registration."""
        every = (*filter(None, self._saved()), *self._listed)
        return list({(each.issuer, each.client_id): each for each in every}.values())

    def invite(self) -> tuple[str, float]:
        """An invitation's code, and when it expires. One that has a day or more left is given again."""
        self.folder.mkdir(exist_ok=True)
        for path in sorted(self.folder.glob("*.invitation")):
            if (expires_s := _expiry(path)) > time.time() + _DAY_S:
                return self._code(path), expires_s
        path = self.folder / f"{secrets.token_hex(8)}.invitation"
        expires_s = int(time.time()) + _INVITATION_DAYS * _DAY_S
        with replacing(path) as file:
            file.write(json.dumps({"format": _INVITATION_FORMAT, "expires": expires_s}).encode())
        return self._code(path), expires_s

    def invitation(self, code: str) -> Path:
        path = self.folder / f"{code[:16]}.invitation"
        genuine = re.fullmatch("[0-9a-f]{48}", code) and secrets.compare_digest(code, self._code(path))
        if not genuine or _expiry(path) < time.time():
            raise NotInvited
        return path

    @contextmanager
    def using(self, code: str) -> Iterator[None]:
        """Use an invitation up, unless the block fails."""
        path = self.invitation(code)
        try:
            taken = path.rename(path.with_suffix(".taken"))
        except FileNotFoundError:
            raise NotInvited from None
        try:
            yield
        except BaseException:
            taken.rename(path)
            raise
        with suppress(OSError):
            taken.unlink()

    def save(self, platform: Platform) -> Path:
        """A portal that registers the same client again replaces its registration, but gains no maps."""
        host = re.sub(r"[^a-z0-9.-]", "", urlsplit(platform.issuer).hostname or "")[:100].strip(".")
        digest = hashlib.sha256(json.dumps([platform.issuer, platform.client_id]).encode()).hexdigest()
        path = self.folder / f"{host}-{digest[:12]}.toml"
        if path.exists() and (earlier := _read(path)):
            platform = replace(platform, maps=earlier.maps)
        with replacing(path) as file:
            file.write(registration_text(platform).encode())
        return path

    def _code(self, invitation: Path) -> str:
        """Signed, so that to see the folder is not enough."""
        signature = hmac.new(self._secret, f"invitation {invitation.stem}".encode(), "sha256")
        return invitation.stem + signature.hexdigest()[:32]

    def _saved(self) -> list[Platform | None]:
        known, read = self._read, {}
        for path in sorted(self.folder.glob("*.toml")):
            with suppress(FileNotFoundError):
                status = path.stat()
                version = path, max(status.st_mtime_ns, status.st_ctime_ns), status.st_size
                read[version] = known[version] if version in known else _read(path)
        self._read = read
        return list(read.values())


def _read(path: Path) -> Platform | None:
    """One damaged file must not lock the other portals out."""
    try:
        return read_registration(path)
    except (SettingsError, OSError) as error:
        log.warning("A portal's registration is passed over. %s", error)
        return None


def _expiry(invitation: Path) -> float:
    try:
        stored = json.loads(invitation.read_bytes())
        return float(stored["expires"]) if stored["format"] == _INVITATION_FORMAT else 0
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return 0
