"""Pushes news of classes over the socket. viewer/src/live/feeds.ts subscribes.

Replicas share only the database, so each asks it about the classes that its own viewers listen to: one
question for all of them, however many listen.
"""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache

from idisc.classes.monitoring import news
from idisc.classes.monitoring.news import NO_LEAD, RecentLeads, StoredLead
from idisc.classes.record.database import Away
from idisc.classes.record.times import now_ms
from idisc.errors import QueryError
from idisc.queries import MapQueries
from idisc.replies.monitoring import ClassActivity, Lead
from idisc.web.api.classes import access
from idisc.web.context import ServerContext
from idisc.web.security.access import served_name
from idisc.web.transport import websocket

_SUBSCRIPTION_S = 150
"""A browser wakes a hidden tab, which then renews its subscription, only once a minute."""
_TOLD_AT_ONCE = 50
_THREADS = 4

recent_leads = cache(RecentLeads)
"""A database's own."""


@dataclass(slots=True)
class _Channel:
    class_id: int
    news: ClassActivity | Lead
    lead: StoredLead | None = None
    """None for a class's activity."""
    expiries_s: dict[str, float] = field(default_factory=dict)
    """By client."""


class Feeds:
    """To be used from the event loop."""

    def __init__(self, context: ServerContext, socket: websocket.WebSocketServer) -> None:
        self._context = context
        self._database = access.database(context)
        self._socket = socket
        self._channels: dict[tuple[str, str, str], _Channel] = {}
        """By feed, map and class."""
        self._guards = ThreadPoolExecutor(_THREADS, "subscribe")
        self._reader = ThreadPoolExecutor(1, "feeds")
        self._polling: asyncio.Task[None] | None = None
        socket.trigger("subscribe", self._subscribe)

    async def _subscribe(self, _: MapQueries, feed: object, code: object, credential: object) -> object:
        if feed not in ("activity", "lead"):
            raise QueryError("The server offers no such feed. Reload the page.")
        name, client = websocket.map_name.get(), websocket.client.get()
        key = str(feed), served_name(name), access.checked(code)
        # Whoever may see the map may follow, so a hall that arrives asks the database once.
        if feed != "lead" or not (channel := self._channels.get(key)):
            opening = asyncio.get_running_loop().run_in_executor(
                self._guards, self._open, key, name, credential
            )
            opened = await opening
            channel = self._channels.setdefault(key, opened)
        channel.expiries_s[client] = time.monotonic() + _SUBSCRIPTION_S
        if not self._polling or self._polling.done():
            self._polling = asyncio.create_task(self._poll())
        return channel.news

    def _open(self, key: tuple[str, str, str], name: str, credential: object) -> _Channel:
        feed, map_name, code = key
        if feed == "lead":
            class_id, stored = recent_leads(self._database).get(map_name, code)
            return _Channel(class_id, stored.at(now_ms()), stored)
        class_id = access.taught_by(self._context, name, code, credential).id
        return _Channel(class_id, self._read([], [class_id])[1].get(class_id, {"version": "deleted"}))

    def _read(
        self, led: list[int], watched: list[int]
    ) -> tuple[dict[int, StoredLead], dict[int, ClassActivity]]:
        with self._database.reading() as connection:
            leads = news.read_leads(connection, led) if led else {}
            return leads, news.read_activities(connection, watched, now_ms()) if watched else {}

    async def _poll(self) -> None:
        while self._channels:
            await asyncio.sleep(news.POLL_S)
            channels = dict(self._channels)
            led = [each.class_id for each in channels.values() if each.lead]
            watched = [each.class_id for each in channels.values() if not each.lead]
            try:
                leads, activities = await asyncio.get_running_loop().run_in_executor(
                    self._reader, self._read, led, watched
                )
            except Away:
                # A lead then runs out by itself. An instructor's viewer asks, and is told what is wrong.
                leads = {each.class_id: each.lead for each in channels.values() if each.lead}
                activities = dict.fromkeys(watched, ClassActivity(version="away"))
            for key, channel in channels.items():
                is_there = channel.class_id in (leads if channel.lead else activities)
                if channel.lead:
                    channel.lead = leads.get(channel.class_id, StoredLead(NO_LEAD, 0))
                    await self._tell(key, channel, channel.lead.at(now_ms()))
                else:
                    await self._tell(key, channel, activities.get(channel.class_id, {"version": "deleted"}))
                if not (is_there and channel.expiries_s):
                    del self._channels[key]

    async def _tell(self, key: tuple[str, str, str], channel: _Channel, latest: ClassActivity | Lead) -> None:
        now_s = time.monotonic()
        channel.expiries_s = {
            client: expiry_s
            for client, expiry_s in channel.expiries_s.items()
            if expiry_s > now_s and self._socket.is_connected(client)
        }
        if latest == channel.news:
            return
        channel.news = latest
        for told, client in enumerate(list(channel.expiries_s), 1):
            self._socket.push(client, {"feed": key[0], "classId": key[2], "news": latest})
            if not told % _TOLD_AT_ONCE:
                await asyncio.sleep(0)
