"""The little that replicas ask the database again and again: has anything happened, and who leads where."""

import hashlib
import json
import threading
from collections.abc import Collection
from dataclasses import dataclass

from cachetools import TTLCache
from sqlalchemy import Connection, func, select

from idisc.classes.privacy import FEWEST
from idisc.classes.record import classes, schema
from idisc.classes.record.classes import Class, NoSuchClass
from idisc.classes.record.database import Database
from idisc.effort import Effort, need
from idisc.errors import QueryError
from idisc.replies.monitoring import ClassActivity, Lead

POLL_S = 0.3
LEAD_LASTS_MS = 20_000
"""The instructor's viewer repeats its view several times as often."""
NO_LEAD: Lead = {"view": None, "session": None}

_LEAD_FORMAT = 1
_LEADS_KEPT = 1000
_PRESENCE_STEP_MS = 60_000
"""Students cease to be present without any event."""

_classes = schema.classes.c


@dataclass(frozen=True, slots=True)
class StoredLead:
    lead: Lead
    sent_ms: int

    @staticmethod
    def of(text: str | None, sent_ms: int | None) -> "StoredLead":
        stored = json.loads(text or "{}")
        if stored.get("format") != _LEAD_FORMAT:
            return StoredLead(NO_LEAD, 0)
        return StoredLead({"view": stored["view"], "session": stored["session"]}, sent_ms or 0)

    def at(self, now_ms: int) -> Lead:
        return self.lead if now_ms < self.sent_ms + LEAD_LASTS_MS else NO_LEAD


class RecentLeads:
    """Students without a socket all ask the same every second. One answer serves them for a moment."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._kept: TTLCache[tuple[str, str], tuple[int, StoredLead]] = TTLCache(_LEADS_KEPT, POLL_S)
        self._lock = threading.Lock()

    def get(self, map: str, code: str) -> tuple[int, StoredLead]:
        """With the class's own id."""
        with self._lock:
            if kept := self._kept.get((map, code)):
                return kept
        need(Effort.ORDINARY)
        query = select(_classes.id, _classes.lead, _classes.lead_ms).filter_by(map=map, code=code)
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        if not row:
            raise NoSuchClass
        with self._lock:
            found = self._kept[map, code] = row.id, StoredLead.of(row.lead, row.lead_ms)
        return found


def read_leads(connection: Connection, class_ids: Collection[int]) -> dict[int, StoredLead]:
    """A class that has been deleted is left out."""
    rows = connection.execute(
        select(_classes.id, _classes.lead, _classes.lead_ms).where(_classes.id.in_(class_ids))
    )
    return {row.id: StoredLead.of(row.lead, row.lead_ms) for row in rows}


def set_lead(connection: Connection, class_: Class, lead: Lead, now_ms: int, *, takes_over: bool) -> None:
    """A lead without a view ends that session, and leaves any other alone."""
    classes.locked(connection, class_)
    present = read_leads(connection, [class_.id])[class_.id].at(now_ms)["session"]
    if present not in (None, lead["session"]) and not takes_over:
        if lead["view"] is None:
            return
        raise QueryError("Another instructor, or another of your windows, leads this class now.", "clash")
    text = None if lead["view"] is None else json.dumps({"format": _LEAD_FORMAT, **lead})
    connection.execute(
        schema.classes.update().where(_classes.id == class_.id), {"lead": text, "lead_ms": now_ms}
    )


def read_activities(
    connection: Connection, class_ids: Collection[int], now_ms: int
) -> dict[int, ClassActivity]:
    """A class that has been deleted is left out."""
    students, searches = schema.students.c, schema.searches.c
    counts = (
        select(func.count()).where(students.class_id == _classes.id),
        select(func.sum(students.event_count)).where(students.class_id == _classes.id),
        select(func.count()).where(searches.class_id == _classes.id),
    )
    query = select(
        _classes.id, _classes.revision, _classes.totals_only, *(each.scalar_subquery() for each in counts)
    )
    activities: dict[int, ClassActivity] = {}
    for id_, revision, totals_only, size, *done in connection.execute(
        query.where(_classes.id.in_(class_ids))
    ):
        # In so small a class every figure is withheld, and news would only tell when somebody is at work.
        told = None if totals_only and size < FEWEST else done
        facts = revision, totals_only, size, told, now_ms // _PRESENCE_STEP_MS
        activities[id_] = {"version": hashlib.blake2b(repr(facts).encode(), digest_size=8).hexdigest()}
    return activities
