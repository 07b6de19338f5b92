import errno
import os
import sys
import time
from datetime import date, timedelta
from pathlib import Path

import pytest
from click.testing import CliRunner

import garden
from idisc.cli import main
from idisc.maps import disk_cache, loading, reading
from idisc.maps.options import Options


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("IDISC_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def course(tmp_path):
    folder = tmp_path / "optics"
    folder.mkdir()
    for name in ("rays", "lenses"):
        (folder / f"{name}.md").write_text(f"# {name}\n\nA **{name} law** is a rule.\n", encoding="utf-8")
    return folder


@pytest.fixture
def opened(monkeypatch):
    """`opened(path)` gives what a user gets, and whether the files were read for it."""
    readings, read = [], reading.read
    monkeypatch.setattr(reading, "read", lambda *given: readings.append(1) or read(*given))

    def open_(path, **options):
        readings.clear()
        queries = loading.load(path, Options(**options))
        material = {name: queries.material(name) for name in queries.materials()}
        return (queries.scene(), queries.check_report(), material), bool(readings)

    return open_


def ids(shown):
    return {each["id"] for each in shown[0]["segments"]}


def test_a_course_and_a_map_open_again_the_same_without_being_read(course, tmp_path, opened):
    for path in (course, garden.plant(tmp_path / "maps")):
        cold, was_read = opened(path, no_cache=True)
        assert was_read
        assert [opened(path), opened(path)] == [(cold, True), (cold, False)]


def test_files_that_were_only_touched_and_an_editors_swap_file_cost_nothing(course, opened):
    opened(course)
    os.utime(course / "rays.md", (1, 1))
    (course / ".rays.md.swp").write_bytes(b"b0VIM")
    assert not opened(course)[1]


def test_other_options_and_another_program_have_entries_of_their_own(course, opened, monkeypatch):
    opened(course)
    assert "rays" not in ids(opened(course, exclude=("rays.md",))[0])
    monkeypatch.setattr(disk_cache, "_program", lambda: "the next release")
    assert opened(course)[1]


def test_a_file_that_a_map_refers_to_is_merged_once_it_is_there(tmp_path, opened):
    xtm = '<topicMap xmlns:xlink="http://www.w3.org/1999/xlink">{}</topicMap>'
    path = tmp_path / "maps" / "a.xtm"
    path.parent.mkdir()
    path.write_text(
        xtm.format('<topic id="a"><instanceOf><topicRef xlink:href="b.xtm#b"/></instanceOf></topic>')
    )
    assert "c" not in ids(opened(path)[0])
    path.with_stem("b").write_text(xtm.format('<topic id="b"/><topic id="c"/>'))
    assert "c" in ids(opened(path)[0])


def test_what_the_repository_around_a_course_comes_to_ignore_is_hidden(course, tmp_path, opened):
    (tmp_path / ".git").mkdir()
    assert "rays" in ids(opened(course)[0])
    (tmp_path / ".gitignore").write_text("rays.md\n")
    assert "rays" not in ids(opened(course)[0])


def test_a_note_is_withdrawn_on_its_day_though_no_file_has_changed(course, opened, monkeypatch):
    (course / "quiz.md").write_text(f"---\nexpiryDate: {date.today() + timedelta(2)}\n---\n# Quiz\n\nWhy?\n")
    assert "quiz" in ids(opened(course)[0])
    later_s = time.time() + 3 * 86400
    monkeypatch.setattr(time, "time", lambda: later_s)
    assert "quiz" not in ids(opened(course)[0])


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: content.replace(b"rays law", b"rats law"),
        lambda content: content.replace(b"cache 1", b"cache 2"),
        lambda content: b"cos\nabort\n(tR.",
    ],
)
def test_a_damaged_entry_costs_only_time_and_is_mended(course, cache, opened, damage):
    cold = opened(course)[0]
    for file in cache.iterdir():
        file.write_bytes(damage(file.read_bytes()))
    assert [opened(course), opened(course)] == [(cold, True), (cold, False)]


def test_a_full_disk_costs_only_time_and_leaves_nothing_behind(course, cache, opened, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "replace", full)
    assert opened(course) == opened(course, no_cache=True)
    assert not any(cache.iterdir())


def test_a_cache_folder_that_cannot_be_made_costs_only_time(course, cache, opened):
    cache.write_text("A file is in the way.")
    assert opened(course) == opened(course) == opened(course, no_cache=True)


def test_the_entries_used_longest_ago_make_room_and_other_files_stay(tmp_path, cache, opened, monkeypatch):
    paths = [garden.plant(tmp_path / name) for name in "abc"]
    opened(paths[0])
    (entry,) = cache.iterdir()
    monkeypatch.setattr(disk_cache, "MOST_BYTES", int(2.5 * entry.stat().st_size))
    (cache / "thesis.txt").write_text("Not ours.")
    opened(paths[1])
    for file in cache.iterdir():
        os.utime(file, (1, 1))
    assert [opened(paths[each])[1] for each in (0, 2, 0, 1)] == [False, True, False, True]
    assert len(list(cache.iterdir())) == 3
    assert (cache / "thesis.txt").exists()


def test_a_cache_in_the_courses_folder_is_neither_read_nor_written(course, cache, opened, monkeypatch):
    opened(course)
    brought = cache.rename(course / ".cache")
    before = {file: file.read_bytes() for file in brought.iterdir()}
    monkeypatch.setenv("IDISC_CACHE", str(brought))
    assert disk_cache.DiskCache(course, Options()).get("map") is None
    assert opened(course)[1]
    assert {file: file.read_bytes() for file in brought.iterdir()} == before


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
def test_the_cache_is_private_and_one_that_anybody_can_write_is_not_used(course, cache, opened):
    opened(course)
    assert {each.stat().st_mode & 0o077 for each in (cache, *cache.iterdir())} == {0}
    cache.chmod(0o777)
    assert opened(course)[1]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have their own folder")
def test_the_cache_is_in_the_users_cache_folder_unless_it_is_turned_off(course, tmp_path, monkeypatch):
    monkeypatch.delenv("IDISC_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
    off = CliRunner().invoke(main, ["check", str(course), "--no-cache"])
    assert (off.exit_code, (tmp_path / "user").exists()) == (0, False)
    assert [CliRunner().invoke(main, ["check", str(course)]).output for _ in range(2)] == [off.output] * 2
    assert any((tmp_path / "user/idisc").iterdir())
