import gzip
import shutil

import pytest

import garden
from servers import Server


@pytest.fixture(scope="session")
def garden_server(tmp_path_factory):
    """One server for all the tests that only read: three editions of a small map, and a broken one."""
    folder = tmp_path_factory.mktemp("site") / "maps"
    path = garden.plant(folder)
    shutil.copy(path, folder / "Küche & Hof #1.xtm")
    (folder / "garden.xtm.gz").write_bytes(gzip.compress(garden.xtm(title="Packed").encode()))
    (folder / "broken.xtm").write_text(garden.xtm()[:400], encoding="utf-8")
    server = Server([folder], folder.with_name("log"))
    try:
        yield server.start(wait=True)
        assert "Traceback" not in server.log
    finally:
        server.stop()
