import os
import time

import pytest

from idisc.errors import QueryError
from idisc.maps.catalog import Catalog
from idisc.maps.limits import Limits
from idisc.maps.options import Options
from idisc.uploads.storage import Record, Storage
from idisc.uploads.uploaded_maps import Quota, UploadedMaps

STORED = """{"format": "i-Disc upload", "version": %d, "upload": "0123456789abcdef",
"source": "course/notes.md", "course": null, "left_out": []}"""
AMPLE = Limits(600, 10**10)


@pytest.fixture
def catalog():
    catalog = Catalog([], Options())
    catalog.open()
    yield catalog
    catalog.close()


def test_the_first_format_opens_and_a_later_one_is_left_alone(tmp_path, catalog, caplog):
    for name, version in (("first", 1), ("later", 2)):
        (tmp_path / name / "0123456789abcdef/course").mkdir(parents=True)
        (tmp_path / name / "0123456789abcdef/course/notes.md").write_text("# Notes\n")
        (tmp_path / name / "map.json").write_text(STORED % version)
        (tmp_path / name / "published").touch()
        os.utime(tmp_path / name / "0123456789abcdef", (0, 0))
    UploadedMaps(tmp_path, Quota(10**6, 10**6, AMPLE), catalog)
    Storage(tmp_path).tidy()
    assert [(entry.name, entry.is_private) for entry in catalog.entries] == [("first", False)]
    assert "later release" in caplog.text and len(list(tmp_path.rglob("notes.md"))) == 2


def test_replaced_and_abandoned_versions_go_in_time(tmp_path):
    storage = Storage(tmp_path)
    name = storage.reserve("Map", lambda _: False)
    first, second, third = (storage.new_upload() for _ in range(3))
    first, second, third = (each.rename(tmp_path / name / each.name) for each in (first, second, third))
    arriving, abandoned = storage.new_upload(), storage.new_upload()
    for each in (first, second, third):
        storage.commit(name, Record(each.name, "course", None, []))
    for each in (first / ".replaced", third, abandoned):
        os.utime(each, (0, time.time() - 2 * 24 * 3600))
    storage.tidy()
    kept = [each.exists() for each in (first, second, third, arriving, abandoned)]
    assert kept == [False, True, True, True, False]


@pytest.mark.parametrize(
    ("limits", "words"), [(Limits(0, 10**10), "limit of 0 seconds"), (Limits(600, 10**6), "1 MB of memory")]
)
def test_a_reading_beyond_its_limits_is_ended(tmp_path, catalog, monkeypatch, limits, words):
    monkeypatch.setattr("idisc.uploads.unpacking.unpack", lambda *_: ("course/notes.md", []))
    maps = UploadedMaps(tmp_path, Quota(10**6, 10**6, limits), catalog)
    upload = maps.receive([("notes.md", [b"# Notes\n\nSome text.\n"])], 0)
    with pytest.raises(QueryError, match=words):
        maps.take(upload, None, None, lambda _: None)
    assert not catalog.entries and not list(tmp_path.rglob("notes*"))
