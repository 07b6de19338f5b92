"""Classes, students, topics, events, progress and searches."""

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None


def _belongs(table: str, column: str, to: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint([column], [f"{to}.id"], f"{table}_{column}_reference", ondelete="CASCADE")


def upgrade() -> None:
    op.create_table(
        "classes",
        sa.Column("id", sa.Integer),
        sa.Column("code", sa.Text, nullable=False),
        sa.Column("map", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("course", sa.Text),
        sa.Column("totals_only", sa.Boolean, nullable=False),
        sa.Column("keep_days", sa.Integer, nullable=False),
        sa.Column("created_ms", sa.BigInteger, nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("lead", sa.Text),
        sa.Column("lead_ms", sa.BigInteger),
        sa.Column("details", sa.Text),
        sa.PrimaryKeyConstraint("id", name="classes_key"),
        sa.UniqueConstraint("code", name="classes_code_unique"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "students",
        sa.Column("id", sa.Integer),
        sa.Column("class_id", sa.Integer, nullable=False),
        sa.Column("identity", sa.Text),
        sa.Column("pseudonym", sa.Text, nullable=False),
        sa.Column("epoch", sa.Text),
        sa.Column("joined_ms", sa.BigInteger, nullable=False),
        sa.Column("active_ms", sa.BigInteger, nullable=False),
        sa.Column("event_count", sa.Integer, nullable=False),
        sa.Column("grade", sa.Double),
        sa.Column("keys", sa.Text),
        sa.PrimaryKeyConstraint("id", name="students_key"),
        _belongs("students", "class_id", "classes"),
        sa.UniqueConstraint("class_id", "identity", name="students_class_id_identity_unique"),
        sa.UniqueConstraint("class_id", "pseudonym", name="students_class_id_pseudonym_unique"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "topics",
        sa.Column("id", sa.Integer),
        sa.Column("class_id", sa.Integer, nullable=False),
        sa.Column("key", sa.Text, nullable=False),
        sa.Column("name", sa.Text),
        sa.Column("chapter", sa.Text),
        sa.Column("position", sa.Integer),
        sa.PrimaryKeyConstraint("id", name="topics_key"),
        _belongs("topics", "class_id", "classes"),
        sa.UniqueConstraint("class_id", "key", name="topics_class_id_key_unique"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "events",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer, "sqlite")),
        sa.Column("class_id", sa.Integer, nullable=False),
        sa.Column("topic_id", sa.Integer, nullable=False),
        sa.Column("student_id", sa.Integer, nullable=False),
        sa.Column("key", sa.BigInteger, nullable=False),
        sa.Column("action", sa.SmallInteger, nullable=False),
        sa.Column("time_ms", sa.BigInteger, nullable=False),
        sa.PrimaryKeyConstraint("id", name="events_key"),
        _belongs("events", "student_id", "students"),
        sa.UniqueConstraint("student_id", "key", name="events_student_id_key_unique"),
        sqlite_autoincrement=True,
    )
    op.create_index(
        "events_of_class", "events", ["class_id", "id", "student_id", "topic_id", "action", "time_ms"]
    )
    op.create_table(
        "progress",
        sa.Column("student_id", sa.Integer, autoincrement=False),
        sa.Column("version", sa.Integer, nullable=False),
        sa.Column("record", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("student_id", name="progress_key"),
        _belongs("progress", "student_id", "students"),
    )
    op.create_table(
        "searches",
        sa.Column("class_id", sa.Integer),
        sa.Column("key", sa.BigInteger),
        sa.Column("text", sa.Text, nullable=False),
        sa.Column("week_ms", sa.BigInteger, nullable=False),
        sa.PrimaryKeyConstraint("class_id", "key", name="searches_key"),
        _belongs("searches", "class_id", "classes"),
        sqlite_with_rowid=False,
    )
