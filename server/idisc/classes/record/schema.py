"""The tables. A change to them needs a migration. Times are milliseconds since 1970."""

from typing import get_args

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    SmallInteger,
    Table,
    Text,
    UniqueConstraint,
)

from idisc.replies.record import EventAction

ACTIONS: tuple[EventAction, ...] = get_args(EventAction)
"""An action is stored as its place here, so new ones go last."""

metadata = MetaData(
    naming_convention={
        "pk": "%(table_name)s_key",
        "fk": "%(table_name)s_%(column_0_name)s_reference",
        "uq": "%(table_name)s_%(column_0_N_name)s_unique",
    }
)


def _class_id(primary_key: bool = False) -> Column[int]:
    return Column(
        "class_id", ForeignKey("classes.id", ondelete="CASCADE"), nullable=False, primary_key=primary_key
    )


classes = Table(
    "classes",
    metadata,
    Column("id", Integer, primary_key=True),
    # The id that routes and links show.
    Column("code", Text, nullable=False, unique=True),
    Column("map", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("kind", Text, nullable=False),
    # The portal's course whose instructors have this class. Null for the holder of the server's key.
    Column("course", Text),
    Column("totals_only", Boolean, nullable=False),
    Column("keep_days", Integer, nullable=False),
    Column("created_ms", BigInteger, nullable=False),
    # Grows whenever events or students are removed, so that what was computed from them can be dropped.
    Column("revision", Integer, nullable=False, default=0),
    # The view that the instructor lets students follow, as JSON, and when it was last sent.
    Column("lead", Text),
    Column("lead_ms", BigInteger),
    # What the import of a log has to tell, as JSON.
    Column("details", Text),
    sqlite_autoincrement=True,
)

students = Table(
    "students",
    metadata,
    Column("id", Integer, primary_key=True),
    _class_id(),
    # A hash of the class and the student's credential. Null where nobody can join.
    Column("identity", Text),
    Column("pseudonym", Text, nullable=False),
    Column("epoch", Text),
    Column("joined_ms", BigInteger, nullable=False),
    Column("active_ms", BigInteger, nullable=False),
    Column("event_count", Integer, nullable=False, default=0),
    # Of an imported student: the grade, and salted hashes by which grades are matched to them.
    Column("grade", Double),
    Column("keys", Text),
    UniqueConstraint("class_id", "identity"),
    UniqueConstraint("class_id", "pseudonym"),
    sqlite_autoincrement=True,
)

topics = Table(
    "topics",
    metadata,
    Column("id", Integer, primary_key=True),
    _class_id(),
    # The topic's id in the map.
    Column("key", Text, nullable=False),
    # For an imported class, whose topics need not be a map's.
    Column("name", Text),
    Column("chapter", Text),
    Column("position", Integer),
    UniqueConstraint("class_id", "key"),
    sqlite_autoincrement=True,
)

events = Table(
    "events",
    metadata,
    Column("id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    # These two are no foreign keys: the student's covers them, and each would slow every insertion.
    Column("class_id", Integer, nullable=False),
    Column("topic_id", Integer, nullable=False),
    Column("student_id", ForeignKey("students.id", ondelete="CASCADE"), nullable=False),
    # The id that the browser gave it.
    Column("key", BigInteger, nullable=False),
    Column("action", SmallInteger, nullable=False),
    Column("time_ms", BigInteger, nullable=False),
    UniqueConstraint("student_id", "key"),
    # Holds all that a class's figures need, so that they are read in one sweep.
    Index("events_of_class", "class_id", "id", "student_id", "topic_id", "action", "time_ms"),
    sqlite_autoincrement=True,
)

progress = Table(
    "progress",
    metadata,
    Column("student_id", ForeignKey("students.id", ondelete="CASCADE"), primary_key=True),
    Column("version", Integer, nullable=False),
    Column("record", Text, nullable=False),
)

searches = Table(
    "searches",
    metadata,
    _class_id(primary_key=True),
    # The random id that the browser gave it.
    Column("key", BigInteger, primary_key=True, autoincrement=False),
    Column("text", Text, nullable=False),
    # The start of the week in which it arrived. A day could point to the one student who was active then.
    Column("week_ms", BigInteger, nullable=False),
    sqlite_with_rowid=False,
)
