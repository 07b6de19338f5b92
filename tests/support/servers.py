"""Real processes for tests to talk to."""

import asyncio
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import requests

ROOT = Path(__file__).resolve().parents[2]
IDISC = [sys.executable, "-m", "idisc"]


def eventually(condition, timeout_s=60):
    """The condition's first true value. The time limit only ends a test that has failed."""
    deadline_s = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline_s, "the condition never came true"
        time.sleep(0.03)
    return value


def run_async(coroutine):
    """In a thread of its own: after a browser test, Playwright's event loop is running in the main one."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, coroutine).result()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Server:
    def __init__(self, arguments, log_path, env=None):
        self._log_path = log_path
        with log_path.open("wb") as log:
            self.process = subprocess.Popen(
                [*IDISC, "serve", "--no-browser", "--port", "0", *map(str, arguments)],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=os.environ | (env or {}),
            )

    @property
    def log(self):
        """All that it has printed."""
        return self._log_path.read_text(encoding="utf-8")

    def start(self, wait):
        def alive():
            assert self.process.poll() is None, f"idisc serve has ended:\n{self.log}"
            return True

        found = eventually(lambda: alive() and re.search(r"is at (http://\S+:(\d+))/", self.log))
        self.url, self.port = found[1], int(found[2])
        if wait:
            eventually(lambda: alive() and self.get("/healthz").ok, timeout_s=180)
        return self

    def get(self, path, **options):
        return requests.get(self.url + path, timeout=90, **options)

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


class Nginx:
    """With a whole configuration, which listens on that port. It writes only into the folder."""

    def __init__(self, folder, settings, port):
        scratch = "".join(
            f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        settings = settings.replace("http {", "http {" + scratch, 1)
        (folder / "nginx.conf").write_text(f"daemon off; master_process off; pid nginx.pid;\n{settings}")
        program = shutil.which("nginx", path=os.environ["PATH"] + os.pathsep + "/usr/sbin")
        assert program, "nginx is not installed; ./run-tests installs it"
        with (folder / "error.log").open("ab") as log:
            command = [program, "-p", folder, "-c", "nginx.conf", "-e", "error.log"]
            self._process = subprocess.Popen(command, stderr=log)

        def listening():
            assert self._process.poll() is None, (folder / "error.log").read_text()
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0

        eventually(listening)

    def stop(self):
        self._process.terminate()
        self._process.wait()


class Proxy(Nginx):
    """nginx with the very configuration that docs/serving.md shows. `url` includes the prefix."""

    def __init__(self, folder, servers, port=None):
        port = port or free_port()
        self.url = f"https://127.0.0.1:{port}/disc"
        self.certificate = str(folder / "disc.crt")
        command = (
            "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 "
            "-subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout disc.key -out disc.crt"
        )
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
        manual = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/serving.md").read_text("utf-8"), re.DOTALL)[1]
        upstreams = "".join(f"    server 127.0.0.1:{server.port};\n" for server in servers)
        manual = re.sub(r"(    server 127.*\n)+", upstreams, manual)
        manual = manual.replace("listen 443", f"listen 127.0.0.1:{port}").replace(
            "/etc/ssl/private", str(folder)
        )
        super().__init__(folder, f"events {{}}\nhttp {{ access_log access.log;\n{manual}}}", port)

    def get(self, path, **options):
        return requests.get(self.url + path, timeout=90, verify=self.certificate, **options)
