import os
from pathlib import Path

import pytest
from hypothesis import settings

from benchmarks.support.postgresql import Cluster
from servers import Proxy, Server

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")

REAL_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session", autouse=True)
def cache_folder(tmp_path_factory):
    """In place of the user's. All of xdist's workers share it, and so read each real input only once."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "cache"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("IDISC_CACHE", str(folder))
        yield folder


@pytest.fixture(scope="session")
def real_data():
    """The folder of other people's maps and courses, which lies beside the checkout."""
    if not REAL_DATA.is_dir():
        if os.environ.get("CI"):
            pytest.fail(f"CI needs the real inputs in {REAL_DATA}")
        pytest.skip(f"the real inputs are not in {REAL_DATA}")
    return REAL_DATA


@pytest.fixture(scope="module")
def serve(tmp_path_factory):
    """`serve(*arguments)` starts a real `idisc serve` on a free port, which runs until the module's end.

    It returns a `Server` once the maps are loaded. Its `url` has no closing slash.
    """
    servers = []

    def start(*arguments, wait=True, env=None):
        servers.append(Server(arguments, tmp_path_factory.mktemp("server") / "log", env))
        return servers[-1].start(wait)

    yield start
    for server in servers:
        server.stop()


@pytest.fixture(scope="session")
def xmltools_server(real_data, tmp_path_factory):
    """One server of xmltools-tm.xtm for all the tests that only read it."""
    server = Server([real_data / "maps" / "xmltools-tm.xtm"], tmp_path_factory.mktemp("server") / "log")
    try:
        yield server.start(wait=True)
    finally:
        server.stop()


@pytest.fixture(scope="module")
def nginx(tmp_path_factory):
    """`nginx(*servers)` puts a real nginx before them, set up as the manual says: TLS and a prefix."""
    proxies = []

    def start(*servers, port=None):
        proxies.append(Proxy(tmp_path_factory.mktemp("nginx"), servers, port))
        return proxies[-1]

    yield start
    for proxy in proxies:
        proxy.stop()


@pytest.fixture(scope="session")
def postgresql():
    """A cluster of the tests' own."""
    with Cluster() as cluster:
        yield cluster


@pytest.fixture(scope="module")
def sqlite_url(tmp_path_factory):
    return f"sqlite:///{tmp_path_factory.mktemp('record') / 'record.db'}"


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def database_url(request):
    """An empty database, of each kind in turn."""
    if request.param == "sqlite":
        return request.getfixturevalue("sqlite_url")
    return request.getfixturevalue("postgresql").new_database()
