import os

import psutil
import pytest

import garden
from idisc.maps import catalog as catalog_module
from idisc.maps.catalog import Catalog
from idisc.maps.options import Options
from servers import eventually

FAULTY_READER = """
import os, pathlib, threading

read_bytes = pathlib.Path.read_bytes

def faulty(path):
    content = read_bytes(path)
    if content.endswith(b"crash"):
        os._exit(139)
    if content.endswith(b"hang"):
        threading.Event().wait()
    return content

pathlib.Path.read_bytes = faulty
"""


@pytest.fixture
def course(tmp_path, monkeypatch):
    """The workers crash or hang on a note that ends in that word, as a library might on a damaged file."""
    (tmp_path / "site").mkdir()
    (tmp_path / "site/sitecustomize.py").write_text(FAULTY_READER)
    monkeypatch.setenv(
        "PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep * ("PYTHONPATH" in os.environ)
    )
    folder = tmp_path / "optics"
    folder.mkdir()
    for name in ("rays", "lenses", "waves"):
        (folder / f"{name}.md").write_text(f"# {name}\n\nLight.\n")
    return folder


@pytest.fixture
def catalog_of():
    catalogs = []

    def start(*paths):
        catalogs.append(Catalog(paths, Options(concepts="marked")))
        catalogs[-1].open()
        return catalogs[-1]

    yield start
    for catalog in catalogs:
        catalog.close()


def ids(entry):
    return entry.queries and set(entry.queries.guide()["ids"])


def test_a_note_that_crashes_its_reader_costs_only_that_note(course, catalog_of):
    (course / "lenses.md").write_text("# Lenses\n\ncrash")
    entry = catalog_of(course).get("optics")
    assert eventually(lambda: ids(entry)) == {"rays", "waves"}
    (warning,) = entry.queries.warnings
    assert (warning.file, "crashed" in warning.message) == (str(course / "lenses.md"), True)
    (course / "lenses.md").write_text("# Lenses\n\nGlass.\n")
    eventually(lambda: "lenses" in ids(entry))


def test_a_note_that_hangs_holds_up_no_other_map_and_is_read_once_mended(
    course, tmp_path, catalog_of, monkeypatch
):
    monkeypatch.setattr(catalog_module, "_HANGING_S", 0)
    (course / "lenses.md").write_text("# Lenses\n\nhang")
    small = garden.plant(tmp_path / "maps")
    catalog = catalog_of(course, small)
    hanging, other = catalog.get("optics"), catalog.get("garden")
    eventually(lambda: other.queries and any(each.file for each in list(catalog._workers._busy)))
    assert 0 < hanging.fraction < 1
    small.write_text(garden.xtm(title="Saved"), encoding="utf-8")
    eventually(lambda: other.queries.summary()["title"] == "Saved")
    assert hanging.loading
    (course / "lenses.md").write_text("# Lenses\n\nGlass.\n")
    assert eventually(lambda: ids(hanging)) == {"rays", "lenses", "waves"}


def test_a_worker_ends_with_its_server_even_in_a_file_that_hangs(course, serve):
    (course / "lenses.md").write_text("# Lenses\n\nhang")
    server = serve(course, wait=False)
    eventually(lambda: server.get("/api/maps/optics/scene").json()["fraction"])
    (worker,) = (
        each
        for each in psutil.Process(server.process.pid).children()
        if "idisc.maps.worker" in each.cmdline()
    )
    server.process.kill()

    def has_ended():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    eventually(has_ended)


def test_modules_in_the_working_folder_are_not_imported(course, catalog_of, monkeypatch):
    (course / "msgpack.py").write_text("raise SystemExit")
    monkeypatch.chdir(course)
    entry = catalog_of(course).get("optics")
    eventually(lambda: not entry.loading)
    assert ids(entry) == {"rays", "lenses", "waves"}
