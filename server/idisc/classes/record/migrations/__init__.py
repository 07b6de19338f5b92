"""Brings a database to the present schema, with Alembic. Each step is a module in `versions/`."""

import threading
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, func, select

from idisc.errors import QueryError

_LOCK = int.from_bytes(b"i-Disc")
_ALEMBIC = threading.Lock()
"""It keeps the running migration in a global."""


def upgrade(connection: Connection) -> None:
    """Within a transaction that writes, so that it is done whole, and by one replica at a time."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(_LOCK)))
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    steps = [step.revision for step in ScriptDirectory.from_config(config).walk_revisions()]
    found = MigrationContext.configure(connection).get_current_revision()
    if found and found not in steps:
        raise QueryError(
            f"it has schema version {found}, and this release of i-Disc knows them up to {steps[0]}. "
            "Upgrade i-Disc, or name another database."
        )
    if found != steps[0]:
        with _ALEMBIC:
            command.upgrade(config, "head")
