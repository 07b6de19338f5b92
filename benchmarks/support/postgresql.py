"""A PostgreSQL cluster in a temporary folder, which listens on loopback only. The tests use it too."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

import psutil

from benchmarks.options import CannotMeasure

PASSWORD = "not-for-the-log"
_STARTING_S = 60
_NOBODY = 65534


def program(name: str) -> str:
    folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    if not (found := shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)]))):
        raise CannotMeasure("PostgreSQL is not installed. ./run-tests installs it.")
    return found


class Cluster:
    def __init__(self, *, durable: bool = False) -> None:
        """Unless it is `durable`, it does not wait for the disk, which only a power cut would show."""
        self._settings = [] if durable else ["-F"]
        self._names = (f"record{number}" for number in count())
        with socket.create_server(("127.0.0.1", 0)) as listener:
            self._port = listener.getsockname()[1]

    def __enter__(self) -> "Cluster":
        self._folder = Path(tempfile.mkdtemp(prefix="idisc-postgresql-"))
        self._options: dict[str, Any] = {"cwd": self._folder}
        # PostgreSQL refuses to run as root.
        if os.geteuid() == 0:
            os.chown(self._folder, _NOBODY, _NOBODY)
            self._options |= {"user": _NOBODY, "group": _NOBODY, "extra_groups": []}
        (self._folder / "password").write_text(PASSWORD)
        (self._folder / "password").chmod(0o644)
        options = "-D data -U idisc --pwfile password -A scram-sha-256 -E UTF8 --no-locale --no-sync"
        subprocess.run(
            [program("initdb"), *options.split()], check=True, capture_output=True, **self._options
        )
        self._start()
        return self

    def __exit__(self, *_: object) -> None:
        self._crash()
        shutil.rmtree(self._folder)

    def new_database(self) -> str:
        """Gives its address."""
        name = next(self._names)
        self._execute(f"CREATE DATABASE {name}")
        return self._url(name)

    @contextmanager
    def down(self) -> Iterator[None]:
        self._crash()
        try:
            yield
        finally:
            self._start()

    @contextmanager
    def hanging(self) -> Iterator[None]:
        """Its connections stay open, and nothing answers on them."""
        first = psutil.Process(self._process.pid)
        first.suspend()
        others = first.children()
        try:
            for process in others:
                with suppress(psutil.NoSuchProcess):
                    process.suspend()
            yield
        finally:
            for process in (*others, first):
                with suppress(psutil.NoSuchProcess):
                    process.resume()

    def _start(self) -> None:
        import psycopg

        command = [program("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", str(self._port), "-k", ""]
        with (self._folder / "log").open("ab") as log:
            self._process = subprocess.Popen([*command, *self._settings], stderr=log, **self._options)
        deadline_s = time.monotonic() + _STARTING_S
        while self._process.poll() is None and time.monotonic() < deadline_s:
            with suppress(psycopg.OperationalError):
                return self._execute("SELECT 1")
            time.sleep(0.03)
        raise CannotMeasure(f"PostgreSQL did not start:\n{(self._folder / 'log').read_text()}")

    def _crash(self) -> None:
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()

    def _url(self, database: str) -> str:
        return f"postgresql://idisc:{PASSWORD}@127.0.0.1:{self._port}/{database}"

    def _execute(self, statement: str) -> None:
        import psycopg

        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(statement)
