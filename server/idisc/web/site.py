"""What every route and trigger works with, and the one way from a name to a map."""

import json
import weakref
from collections.abc import Callable, Hashable
from pathlib import PurePath
from typing import Any, cast

from flask import current_app, request

from idisc.atlas import Atlas, Lens
from idisc.web.access import Access
from idisc.web.packing import Packed, Packs
from idisc.web.refusal import Loading, Refusal
from idisc.web.settings import Settings
from idisc.web.shelf import Entry, Shelf
from topicmaps.errors import Problem


class Site:
    def __init__(self, settings: Settings, shelf: Shelf, access: Access) -> None:
        self.settings = settings
        self.shelf = shelf
        self.access = access
        self.packs = Packs()
        shelf.warm = lambda entry, atlas: self.scene(entry.name, atlas, None, Lens())

    def admit(self, name: object, token: object) -> Entry:
        """The access check. Every route and every trigger reaches a map through here."""
        entry = self.shelf.get(name) if isinstance(name, str) else None
        if not entry:
            raise Refusal(404, "No such map", f"This server has no map called “{str(name)[:100]}”.")
        if refusal := self.access.refusal(entry, token):
            raise refusal
        return entry

    def atlas(self, name: object, token: object) -> Atlas:
        """The map's last good revision, if the token's holder may see it."""
        entry = self.admit(name, token)
        if entry.atlas:
            return entry.atlas
        if entry.problem:
            raise Refusal(422, "This map cannot be read", str(shown(entry.problem)))
        raise Loading(entry.name)

    def visible(self, token: object) -> list[Entry]:
        return [entry for entry in self.shelf.entries if not self.access.refusal(entry, token)]

    def maps(self, token: object) -> dict[str, Any]:
        entries = self.visible(token)
        # An empty list would tell a program that has just started the server that it has no maps.
        waiting = [entry for entry in entries if not entry.atlas and not entry.problem]
        if waiting and not any(entry.atlas for entry in entries):
            raise Loading(waiting[0].name)
        return {"maps": [{**entry.atlas.summary(), "name": entry.name} for entry in entries if entry.atlas]}

    def status(self, name: object, token: object) -> dict[str, Any]:
        entry = self.admit(name, token)
        problem = entry.problem and shown(entry.problem)
        return {
            "revision": entry.atlas.revision if entry.atlas else "",
            "error": problem and {"message": problem.message, "file": problem.file, "line": problem.line},
        }

    def packed(self, atlas: Atlas, key: Hashable, make: Callable[[], bytes]) -> Packed:
        # Weakly, so that a stale reply does not keep a whole former revision in memory.
        return self.packs.get((weakref.ref(atlas), key), make)

    def scene(self, name: str, atlas: Atlas, root: str | None, lens: Lens) -> Packed:
        def make() -> bytes:
            scene = atlas.scene(root, lens)
            return to_json({**scene, "map": {**scene["map"], "name": name}})

        return self.packed(atlas, ("scene", root, lens), make)


def site() -> Site:
    return cast(Site, current_app.extensions["idisc"])


def token() -> str | None:
    """The pass that the current request carries."""
    if in_path := (request.view_args or {}).get("token"):
        return cast(str, in_path)
    return request.args.get("token") or (request.authorization and request.authorization.token) or None


def to_json(reply: object) -> bytes:
    return json.dumps(reply, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")


def shown(problem: Problem) -> Problem:
    """A problem as visitors see it, without the server's folders."""
    return Problem(problem.message, problem.file and PurePath(problem.file).name, problem.line)
