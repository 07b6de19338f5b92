"""A PostgreSQL cluster in a temporary folder, which listens on loopback only."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

import psutil

from servers import eventually, free_port

PASSWORD = "not-for-the-log"


def _program(name):
    folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    found = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)]))
    assert found, "PostgreSQL is not installed; ./run-tests installs it"
    return found


class Cluster:
    def __init__(self, durable=False):
        """Unless it is `durable`, it does not wait for the disk, which only a power cut would show."""
        self._settings = [] if durable else ["-F"]
        self._names = (f"record{number}" for number in count())
        self.port = free_port()

    def __enter__(self):
        self._folder = Path(tempfile.mkdtemp(prefix="idisc-postgresql-"))
        self._options = {"cwd": self._folder}
        # PostgreSQL refuses to run as root.
        if os.geteuid() == 0:
            shutil.chown(self._folder, "nobody")
            self._options |= {"user": "nobody", "group": 65534, "extra_groups": []}
        (self._folder / "password").write_text(PASSWORD)
        (self._folder / "password").chmod(0o644)
        options = "-D data -U idisc --pwfile password -A scram-sha-256 -E UTF8 --no-locale --no-sync"
        subprocess.run(
            [_program("initdb"), *options.split()], check=True, capture_output=True, **self._options
        )
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self._folder)

    def start(self):
        command = [_program("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        with (self._folder / "log").open("ab") as log:
            self._process = subprocess.Popen([*command, *self._settings], stderr=log, **self._options)
        eventually(self._connect).close()

    def stop(self):
        """At once, as in a crash."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()

    @contextmanager
    def hanging(self):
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

    def url(self, database):
        return f"postgresql://idisc:{PASSWORD}@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        name = next(self._names)
        with self._connect() as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def _connect(self):
        import psycopg

        assert self._process.poll() is None, (self._folder / "log").read_text()
        with suppress(psycopg.OperationalError):
            return psycopg.connect(self.url("postgres"), autocommit=True)
