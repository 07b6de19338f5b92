"""What an export leaves on the disk."""

import json
import shutil
from urllib.parse import unquote
from zipfile import ZipFile

import pytest
from lxml import etree, html

import garden
from idisc.errors import QueryError
from idisc.export import offline
from idisc.export.offline import contents, single_file
from idisc.maps.loading import load

FORMS = ["out.html", "out.zip", "out"]
NAMESPACES = {
    "cp": "http://www.imsproject.org/xsd/imscp_rootv1p1p2",
    "adl": "http://www.adlnet.org/xsd/adlcp_rootv1p2",
}


def held(path):
    """The bytes of a file, or of each file in a folder."""
    files = sorted(each for each in (path, *path.rglob("*")) if each.is_file())
    return {each.relative_to(path).as_posix(): each.read_bytes() for each in files}


def index_of(page):
    return json.loads(html.parse(page).find(".//script[@id='index']").text)


def with_files(folder, files):
    """The queries of a map that links to each of these files."""
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    (folder / "map.ltm").write_text("[one] " + " ".join(f'{{one, read, "{name}"}}' for name in files))
    return load(folder / "map.ltm")


@pytest.fixture
def queries(tmp_path):
    return load(garden.plant(tmp_path / "maps"))


@pytest.mark.parametrize("form", FORMS)
def test_the_same_input_gives_the_same_bytes_wherever_it_lies(queries, tmp_path, form):
    elsewhere = tmp_path / "elsewhere"
    again = load(garden.plant(elsewhere / "maps"))
    assert offline.write(queries, tmp_path / form) == offline.write(again, elsewhere / form) == []
    assert held(tmp_path / form) == held(elsewhere / form) != {}


@pytest.mark.parametrize("form", FORMS)
def test_a_failure_leaves_the_earlier_export_as_it_was(queries, tmp_path, monkeypatch, form):
    out = tmp_path / "exports" / form
    out.parent.mkdir()
    offline.write(queries, out)
    before = held(out.parent)

    def disk_full(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr("os.fsync", disk_full)
    monkeypatch.setattr(shutil, "copyfile", disk_full)
    with pytest.raises(OSError, match="No space"):
        offline.write(queries, out, "?topic=rose")
    assert held(out.parent) == before


def test_a_folder_with_other_things_in_it_is_refused(queries, tmp_path):
    before = held(tmp_path)
    with pytest.raises(QueryError, match="not empty and holds no earlier export"):
        offline.write(queries, tmp_path / "maps")
    assert held(tmp_path) == before


def test_exporting_again_removes_the_old_exports_files_and_no_others(queries, tmp_path):
    out = tmp_path / "site"
    (out / ".git").mkdir(parents=True)
    offline.write(queries, out)
    own = {"CNAME": b"mine", "files/mine.txt": b"mine", ".git/HEAD": b"mine"}
    for path, content in own.items():
        (out / path).write_bytes(content)
    other = with_files(tmp_path / "other", {"a.pdf": b"%PDF"})
    offline.write(other, out)
    offline.write(other, tmp_path / "fresh")
    assert held(out) == held(tmp_path / "fresh") | own
    assert len(list((out / "data").iterdir())) == 1

    with pytest.raises(QueryError, match=r"mine\.txt is in the way"):
        offline.write(with_files(tmp_path / "other", {"mine.txt": b"theirs"}), out)
    assert held(out) == held(tmp_path / "fresh") | own


def test_an_edited_list_cannot_have_files_outside_the_folder_removed(queries, tmp_path):
    out = tmp_path / "site"
    out.mkdir()
    (out / "link").symlink_to(tmp_path)
    listed = ["../outside.txt", str(tmp_path / "outside.txt"), "link/outside.txt"]
    (out / "idisc-export.json").write_text(json.dumps({"format": 1, "files": listed}))
    offline.write(queries, out)
    assert (tmp_path / "outside.txt").exists()


def test_the_maps_own_material_is_not_overwritten(queries, tmp_path):
    with pytest.raises(QueryError, match="part of the map"):
        offline.write(queries, tmp_path / "maps" / "notes" / "größe 1.html")


def test_only_the_material_that_the_map_refers_to_is_copied(queries, tmp_path):
    offline.write(queries, tmp_path / "site")
    copied = held(tmp_path / "site" / "files")
    assert set(copied) == {"notes/größe 1.html", "drawing.svg", "slides.pdf", "talk.mp4", "sample.js.txt"}
    assert copied["talk.mp4"] == garden.VIDEO
    assert b"script" not in copied["drawing.svg"]


def test_text_in_any_encoding_becomes_utf_8_and_other_markup_becomes_text(tmp_path):
    xhtml = '<html xmlns="http://www.w3.org/1999/xhtml"><head><title/></head><body>Größe</body></html>'
    files = {
        "latin.html": "<p>Größe".encode("latin-1"),
        "wide.html": "<!DOCTYPE html><p>Größe".encode("utf-16"),
        "russian.html": "<meta charset=koi8-r><p>Размер".encode("koi8-r"),
        "strict.xhtml": xhtml.encode(),
        "data.xml": xhtml.encode("utf-16-le"),
        "run.php": b"<?php echo 1;",
        "run.php.txt": b"taken",
        "table.csv": b"a,b",
    }
    offline.write(with_files(tmp_path / "map", files), tmp_path / "site")
    copied = {
        name: content.decode("utf-8-sig") for name, content in held(tmp_path / "site" / "files").items()
    }
    assert set(copied) - set(files) == {"strict.xhtml.html", "data.xml.txt", "run.php.txt.txt"}
    assert copied["latin.html"].endswith("<p>Größe") and copied["russian.html"].endswith("<p>Размер")
    assert copied["wide.html"].startswith('<!DOCTYPE html><meta http-equiv="Content-Security-Policy"')
    assert "<title></title></head><body>Größe" in copied["strict.xhtml.html"]
    assert (copied["run.php.txt"], copied["table.csv"]) == ("taken", "a,b")


def test_the_manifest_lists_exactly_the_packages_files_under_one_sco(queries, tmp_path):
    offline.write(queries, tmp_path / "out.zip")
    with ZipFile(tmp_path / "out.zip") as package:
        assert package.testzip() is None
        names, manifest = package.namelist(), etree.fromstring(package.read("imsmanifest.xml"))

    def find(path):
        return manifest.xpath(path, namespaces=NAMESPACES)

    assert find("cp:metadata/*/text()") == ["ADL SCORM", "1.2"]
    assert find("cp:organizations/@default") == find("cp:organizations/cp:organization/@identifier")
    assert find("//cp:item/@identifierref") == find("//cp:resource[@adl:scormtype='sco']/@identifier") != []
    assert find("//cp:title/text()") == [garden.TITLE] * 2
    assert find("//cp:resource/@href") == ["index.html"]
    assert sorted(["imsmanifest.xml", *map(unquote, find("//cp:file/@href"))]) == sorted(names)


def test_the_key_outlasts_an_edit_and_tells_courses_of_one_name_apart(tmp_path):
    keys = []
    for text in (garden.xtm(), garden.xtm(garden.topic("tulip", "Tulip")), garden.xtm(title="Another")):
        (tmp_path / "notes.xtm").write_text(text, encoding="utf-8")
        offline.write(load(tmp_path / "notes.xtm"), tmp_path / f"{len(keys)}.html")
        keys.append(index_of(tmp_path / f"{len(keys)}.html")["key"])
    assert keys[0] == keys[1] != keys[2]


def test_a_title_cannot_end_an_element_of_the_page(tmp_path):
    title = "</title></script><!--<script>$index"
    offline.write(load(garden.plant(tmp_path / "maps", title=title)), tmp_path / "out.html")
    assert html.parse(tmp_path / "out.html").findtext(".//title") == title
    assert index_of(tmp_path / "out.html")["key"].endswith(title)


def test_a_language_that_does_not_fit_is_named_and_can_be_asked_for(tmp_path, monkeypatch):
    monkeypatch.setattr(contents, "_FURTHER_PRESENTATIONS_BYTES", 0)
    (tmp_path / "map.ltm").write_text('[de = "German"] [dog = "Dog" = "Hund" / de]')
    queries, out = load(tmp_path / "map.ltm"), tmp_path / "out.html"
    [warning] = offline.write(queries, out)
    assert "languages: de." in warning and "--lang" in warning
    assert offline.write(queries, out, "?lang=de") == []
    assert [presentation["lang"] for presentation in index_of(out)["presentations"]] == ["und", "de"]


def test_one_large_file_is_warned_of_and_a_huge_one_refused_with_the_remedy(queries, tmp_path, monkeypatch):
    monkeypatch.setattr(single_file, "_UNWIELDY_BYTES", 1000)
    [warning] = offline.write(queries, tmp_path / "large.html")
    assert "-o NAME/" in warning
    monkeypatch.setattr(single_file, "_MATERIAL_MOST_BYTES", 1000)
    with pytest.raises(QueryError, match=r"talk\.mp4 alone is 1 MB.*-o NAME/"):
        offline.write(queries, tmp_path / "huge.html")
    assert not (tmp_path / "huge.html").exists()


def test_xmltools_is_under_a_megabyte_with_all_of_its_arrangements(real_data, tmp_path):
    assert offline.write(load(real_data / "maps" / "xmltools-tm.xtm"), tmp_path / "out.html") == []
    assert (tmp_path / "out.html").stat().st_size < 1_000_000
