"""What every route and trigger works with, and the one way from a name to a map."""

import weakref
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from flask import current_app, request
from werkzeug.sansio.request import Request

from idisc import replies
from idisc.maps.catalog import Catalog
from idisc.maps.entry import Entry
from idisc.queries import MapQueries, Presentation
from idisc.queries.problems import problem_reply, without_folders
from idisc.web.errors import HttpError, Loading
from idisc.web.security.access import Access, served_name
from idisc.web.settings import Settings
from idisc.web.transport.compression import AnswerCache, CompressedReply, ReplyCache
from idisc.web.transport.reply import to_json

if TYPE_CHECKING:
    from idisc.classes.logs.served_maps import LogMaps
    from idisc.classes.record.database import Database
    from idisc.uploads.uploaded_maps import UploadedMaps


class ServerContext:
    def __init__(
        self, settings: Settings, catalog: Catalog, access: Access, uploads: "UploadedMaps | None" = None
    ) -> None:
        self.settings = settings
        self.catalog = catalog
        self.access = access
        self.uploads = uploads
        self.record: Database | None = None
        self.log_maps: LogMaps | None = None
        self.reply_cache = ReplyCache()
        self.answers = AnswerCache()
        catalog.warm = self._warm

    def _warm(self, entry: Entry, queries: MapQueries) -> None:
        first = entry.first_scene
        made = first if first and first["map"]["revision"] == queries.revision else None
        self.scene(entry.name, queries, None, Presentation(), made)

    def find(self, name: str) -> Entry | None:
        """Without the access check."""
        if entry := self.catalog.get(name) or (self.uploads.find(name) if self.uploads else None):
            return entry
        if not (self.log_maps and served_name(name) != name and (served := self.find(served_name(name)))):
            return None
        # It is as open as the map that took the log, to those who know its class's id.
        if not (queries := self.log_maps.get(name)):
            raise Loading(name)
        return replace(served, name=name, queries=queries, problem=None, first_scene=None, edited=None)

    def admit(self, name: object, token: object) -> Entry:
        """The access check. Every route and every trigger reaches a map through here."""
        entry = self.find(name) if isinstance(name, str) else None
        if not entry:
            raise HttpError(f"This server has no map called “{str(name)[:100]}”.", "no-such-map")
        if denial := self.access.denial(entry, token):
            raise denial
        return entry

    def queries(self, name: object, token: object) -> MapQueries:
        """The map's last good revision, if the token's holder may see it."""
        entry = self.admit(name, token)
        if entry.queries:
            return entry.queries
        if entry.problem:
            raise HttpError(str(without_folders(entry.problem)), "unreadable-map")
        raise Loading(entry.name)

    def visible(self, token: object) -> list[Entry]:
        return [entry for entry in self.catalog.entries if not self.access.denial(entry, token)]

    def maps(self, token: object) -> replies.MapList:
        entries = self.visible(token)
        # An empty list would tell a program that has just started the server that it has no maps.
        waiting = [entry for entry in entries if not entry.queries and not entry.problem]
        if waiting and not any(entry.queries for entry in entries):
            raise Loading(waiting[0].name)
        return {
            "maps": [
                {**queries.summary(), "name": entry.name, "revision": queries.revision}
                for entry in entries
                if (queries := entry.queries)
            ]
        }

    def status(self, name: object, token: object) -> replies.Status:
        entry = self.admit(name, token)
        early = scene["map"]["revision"] if (scene := entry.first_scene) else ""
        return {
            "revision": entry.queries.revision if entry.queries else early,
            "error": problem_reply(without_folders(entry.problem)) if entry.problem else None,
        }

    def cached(self, queries: MapQueries, key: Hashable, make: Callable[[], bytes]) -> CompressedReply:
        # Weakly, so that a stale reply does not keep a whole former revision in memory.
        return self.reply_cache.get((weakref.ref(queries), key), make)

    def scene(
        self,
        name: str,
        queries: MapQueries,
        root: str | None,
        presentation: Presentation,
        made: replies.Scene | None = None,
    ) -> CompressedReply:
        def make() -> bytes:
            scene = made or queries.scene(root, presentation)
            return to_json({**scene, "map": {**scene["map"], "name": name}})

        return self.cached(queries, ("scene", root, presentation), make)


def context() -> ServerContext:
    return cast(ServerContext, current_app.extensions["idisc"])


def request_token() -> str | None:
    """The access token that Flask's current request carries."""
    return token_of(request)


def token_of(request: Request) -> str | None:
    if in_path := (getattr(request, "view_args", None) or {}).get("token"):
        return cast(str, in_path)
    return request.args.get("token") or (request.authorization and request.authorization.token) or None


def follows_browser(request: Request) -> bool:
    """Whether the request wants a map in the languages of its Accept-Language header."""
    return request.args.get("lang") == "auto"
