"""Which database `--record` names. No message here repeats a password."""

import re
from pathlib import Path
from urllib.parse import quote, unquote

from platformdirs import user_data_path
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from idisc.errors import QueryError

_DRIVERS = {"sqlite": "sqlite", "postgresql": "postgresql+psycopg", "postgres": "postgresql+psycopg"}
_EXAMPLES = "Give one like sqlite:///record.db or postgresql://user:password@host/database."


def parse(given: str) -> URL:
    """Without an address, the database is a file in the user's data folder."""
    if not given:
        return URL.create("sqlite", database=str(user_data_path("idisc", appauthor=False) / "record.db"))
    try:
        url = make_url(given)
    except (ArgumentError, ValueError):
        raise QueryError(f"What follows --record is not a database's address. {_EXAMPLES}") from None
    if not (driver := _DRIVERS.get(url.get_backend_name())):
        raise QueryError(f"The record is kept in SQLite or PostgreSQL, and in no other database. {_EXAMPLES}")
    if driver != "sqlite":
        # The rest of the password would be taken for the host, which messages name.
        if given.count("@") > 1:
            raise QueryError("In the database's address, write an @ of the user or the password as %40.")
        return url.set(drivername=driver)
    if url.host or not url.database or url.database == ":memory:":
        raise QueryError("SQLite needs a file, as in sqlite:///record.db or sqlite:////var/lib/record.db.")
    return URL.create("sqlite", database=str(Path(url.database).expanduser().absolute()))


def shown(url: URL) -> str:
    if url.get_backend_name() == "sqlite":
        return str(url.database)
    return URL.create("postgresql", url.username, None, url.host, url.port, url.database).render_as_string()


def without_password(text: str, url: URL) -> str:
    given = (url.password, *url.normalized_query.get("password", ()))
    for password in filter(None, given):
        spellings = "|".join(map(re.escape, (password, quote(password, safe=""), unquote(password))))
        text = re.sub(spellings, "***", text)
    return text
