import json
import re
import signal
import socket
import subprocess
import sys
from zipfile import ZipFile

import pytest
from click.testing import CliRunner

import garden
from idisc.cli import main
from idisc.web import settings
from servers import IDISC, ROOT, eventually


def idisc(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def run(*arguments):
    return subprocess.run([*IDISC, *map(str, arguments)], capture_output=True, text=True, timeout=120)


@pytest.fixture
def path(tmp_path):
    return garden.plant(tmp_path / "maps")


@pytest.fixture
def sloppy(path):
    path.write_text(garden.xtm().replace('<type><topicRef href="#eats"/></type>', "", 1), encoding="utf-8")
    return path


def test_help_loads_none_of_the_heavy_libraries():
    code = "import sys, idisc.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split()
    assert "click" in loaded
    assert not {"vtkmodules", "numpy", "flask", "aiohttp", "lxml", "rich"} & set(loaded)


def test_check_prints_counts_and_warns_on_standard_error(sloppy):
    result = idisc("check", sloppy)
    assert result.exit_code == 0
    assert "12 topics, 3 associations" in result.stdout
    assert re.search(r"warning: \S*garden\.xtm:\d+: ", result.stderr)


def test_check_prints_nothing_but_json_when_asked(sloppy):
    report = json.loads(idisc("check", sloppy, "--json").stdout)
    assert (report["topics"], report["associations"], report["occurrences"]) == (12, 3, 6)
    assert {"message", "file", "line"} <= report["warnings"][0].keys()


def test_strict_refuses_what_is_otherwise_a_warning(sloppy, tmp_path):
    assert idisc("check", sloppy, "--strict").exit_code == 1
    assert idisc("convert", sloppy, tmp_path / "out.xtm", "--strict").exit_code == 1
    assert not (tmp_path / "out.xtm").exists()


def test_search_prints_a_line_for_each_hit(path):
    result = idisc("search", path, "^rose", "--limit", 1)
    assert re.fullmatch(r"rose\tRose\t.*plant\n", result.stdout)
    assert "2 topics found. 1 shown" in result.stderr
    assert json.loads(idisc("search", path, "MOHRE", "--json").stdout)["results"][0]["id"] == "möhre"


def test_search_with_text_prints_snippets_and_says_what_it_corrected(tmp_path):
    (notes := tmp_path / "notes.md").write_text("# Soil\n\n## Clay\n\nIt holds water.\n\n## Sand\n\nLight.\n")
    result = idisc("search", notes, "watter", "--text")
    assert re.fullmatch(r"\S+\tClay\t.*\tIt holds water\.\n", result.stdout)
    assert "Searched for “water”" in result.stderr
    assert (
        json.loads(idisc("search", notes, "/l.ght/", "--text", "--json").stdout)["results"][0]["name"]
        == "Sand"
    )


def test_search_says_when_it_took_the_text_literally(path):
    assert "as it stands" in idisc("search", path, "rose(").stderr


def test_a_name_cannot_command_the_terminal(path):
    path.write_text(garden.xtm(garden.topic("odd", "Odd\x9b2J name", "plant")), encoding="utf-8")
    assert re.match(r"odd\tOdd ?2J name\t", idisc("search", path, "^odd").stdout)


def test_hierarchy_takes_parents_from_an_association_type(path):
    hit = json.loads(idisc("search", path, "^rose$", "--json", "--hierarchy", "eats:eater").stdout)[
        "results"
    ][0]
    assert hit["path"][-1] == "Aphid"
    assert idisc("check", path, "--hierarchy", "nothing").exit_code == 1


def test_merge_from_allows_another_folder(path, tmp_path):
    other = garden.plant(tmp_path / "other")
    other.write_text(garden.xtm(garden.topic("leek", "Leek")), encoding="utf-8")
    path.write_text(garden.xtm('<mergeMap href="../other/garden.xtm"/>'), encoding="utf-8")
    assert "Leek" not in idisc("search", path, "leek").stdout
    assert "Leek" in idisc("search", path, "leek", "--merge-from", other.parent).stdout


def test_convert_writes_the_format_of_the_extension(path):
    out = path.with_suffix(".jtm")
    assert idisc("convert", path, out).exit_code == 0
    assert json.loads(out.read_text(encoding="utf-8"))["version"] == "1.1"
    assert "12 topics, 3 associations" in idisc("check", out).stdout


def test_build_writes_a_map_that_links_to_the_published_site(tmp_path):
    notes, out = tmp_path / "notes.md", tmp_path / "course.xtm"
    notes.write_text("# Soil\n\n## Clay\n\nHeavy.\n\n## Sand\n\nLight.\n")
    assert idisc("build", notes, "-o", out, "--base-url", "https://example.edu/soil").exit_code == 0
    assert "https://example.edu/soil/" in out.read_text(encoding="utf-8")
    assert "Clay" in idisc("search", out, "clay").stdout


@pytest.mark.parametrize(
    "arguments", ["serve {}", "check {}", "search {} x", "convert {} out.xtm", "build {} -o out.xtm"]
)
def test_a_missing_file_is_bad_input_with_a_plain_message(arguments):
    result = idisc(*arguments.format("missing.xtm").split())
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr == "Error: missing.xtm: There is no such file or folder.\n"


def test_an_output_that_cannot_be_written_is_bad_input(path):
    result = idisc("convert", path, path / "below a file.xtm")
    assert result.exit_code == 1
    assert "garden.xtm" in result.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        "check",
        "serve --port 70000",
        "serve --embed-origin example.edu",
        "serve --trust-proxy x",
        "lti new.toml",
    ],
)
def test_bad_usage_exits_with_2(arguments):
    assert idisc(*arguments.split()).exit_code == 2


def test_a_busy_port_gets_a_plain_message(path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("serve", path, "--no-browser", "--port", taken.getsockname()[1])
    assert result.returncode == 1
    assert re.fullmatch(r"Error: Port \d+ is already in use\. .*\n", result.stderr)


def test_serve_ends_when_no_map_can_be_read(path):
    path.write_text("")
    result = run("serve", path, "--no-browser", "--port", 0)
    assert result.returncode == 1
    assert "garden.xtm" in result.stderr
    assert "Traceback" not in result.stderr


def test_serve_without_a_path_shows_the_example_and_ends_quietly_on_ctrl_c(serve):
    server = serve()
    (example,) = server.get("/api/maps").json()["maps"]
    assert example["topics"] >= 200
    assert server.url.startswith("http://127.0.0.1:")
    server.process.send_signal(signal.SIGINT)
    assert server.process.wait(30) == 0
    assert not re.search("Traceback|warning", server.log)


def test_serve_follows_a_folder_of_notes_as_it_grows(serve, tmp_path):
    (tmp_path / "1-soil.md").write_text("# Soil\n\n## Clay\n\nHeavy.\n")
    server = serve(tmp_path)
    (tmp_path / "2-water.md").write_text("# Water\n\n## Rain\n\nWet and *free*.\n")
    api = f"/api/maps/{tmp_path.name}"
    (hit,) = eventually(lambda: server.get(f"{api}/search?q=^rain").json()["results"])
    occurrences = server.get(f"{api}/topics/{hit['id']}").json()["occurrences"]
    href = next(occurrence["href"] for occurrence in occurrences if "href" in occurrence)
    assert "<em>free</em>" in server.get(f"/maps/{tmp_path.name}/{href}").text


def test_lti_creates_a_secret_key_once_and_prints_what_to_paste(tmp_path):
    file, key = tmp_path / "lti.toml", tmp_path / "lti-key.pem"
    first = idisc("lti", file, "--public-url", "https://example.edu/disc")
    assert all(
        f"https://example.edu/disc/lti/{route}" in first.stdout for route in ("login", "launch", "keys")
    )
    assert "PRIVATE" not in first.output
    assert key.stat().st_mode & 0o077 == 0
    assert idisc("lti", file).stdout == first.stdout


@pytest.mark.parametrize("scored", [True, False])
def test_a_scorm_package_says_that_its_score_may_be_graded_unless_it_has_none(path, tmp_path, scored):
    result = idisc("export", path, "-o", tmp_path / "out.zip", *([] if scored else ["--no-score"]))
    assert ("grade" in result.output) == scored
    with ZipFile(tmp_path / "out.zip") as package:
        assert f'"score":{json.dumps(scored)}'.encode() in package.read("index.html")


def test_every_command_and_option_is_in_the_manual():
    manual = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    for name, command in main.commands.items():
        assert f"idisc {name}" in manual
        for option in (option for parameter in command.params for option in parameter.opts):
            assert not option.startswith("--") or f"`{option}" in manual, option


def test_the_manual_states_the_limits_in_force():
    manual = (ROOT / "docs" / "serving.md").read_text(encoding="utf-8")
    for name, value in vars(settings).items():
        if name.isupper() and isinstance(value, int):
            shown = f"{value >> 20} MB" if value >> 20 else f"{value >> 10} KB"
            assert (shown if name.endswith("BYTES") else f" {value:,} ") in manual, name


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("notes", "idisc serve notes"),
        ("check note", "Is notes meant?"),
        ("check notes/a", "Is notes/a.md meant?"),
        ("check https://example.org/a.xtm", "Download the file"),
        ("check old", "no lecture material. 1.ppt: Save the slides as .pptx"),
        ("check old/1.ppt", "Save the slides as .pptx"),
        ("check maps", "Name one of these in it: garden.xtm"),
        ("convert notes a.jtm", "idisc build"),
        ("convert maps/garden.xtm maps/../maps/garden.xtm", "Choose another name"),
        ("build notes -o old/1.ppt/a.xtm", "warning: notes/a.md:2: The link"),
    ],
)
def test_a_slip_gets_its_remedy_and_changes_nothing(path, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    for name in ("notes/a.md", "old/1.ppt"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text("# Soil\nSee [clay](clay.md).")
    before = path.read_bytes()
    result = idisc(*arguments.split())
    assert result.exit_code
    assert message in result.stderr
    assert path.read_bytes() == before


def test_a_built_map_shows_the_same_topics_as_its_source(tmp_path):
    notes, out = tmp_path / "notes.md", tmp_path / "course.xtm"
    notes.write_text("# Soil\n\n## Clay\n\nA **loam** is mixed.\n\n## Sand\n\nLight.\n")
    idisc("build", notes, "-o", out)
    assert idisc("search", out, ".").stdout == idisc("search", notes, ".").stdout
    assert idisc("check", out).stdout.startswith("Soil: 3 topics")
