"""Hostile files, read in a process that is given little memory and little time."""

import gzip
import socket
import subprocess
import sys

import pytest

from topicmaps import limits

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (600_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
import topicmaps
try:
    topicmaps.read(sys.argv[1])
except topicmaps.TopicMapError as error:
    print(error.problem.message)
"""
ROOT = '<topicMap xmlns="http://www.topicmaps.org/xtm/" version="2.1">'
NAMED = ROOT + '<topic id="t"><name><value>{}</value></name></topic></topicMap>'
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
DOUBLING = "".join(f"def t{n + 1}() t{n}() t{n}() end " for n in range(40))
CASCADE = "".join(f"r(p: a{n}) ~a{n + 1} r(p: b{n}) ~b{n + 1} " for n in range(100))

HOSTILE = {
    "gzip bomb": (
        lambda: gzip.compress(ROOT.encode()) + gzip.compress(b"<a/>" * 250_000) * 2000,
        "300 times",
    ),
    "entity bomb": (
        lambda: f'<!DOCTYPE topicMap [<!ENTITY e0 "ha">{LAUGHS}]>' + NAMED.format("&e10;"),
        "Entities",
    ),
    "wide entity": (
        lambda: f'<!DOCTYPE topicMap [<!ENTITY e "{"x" * 50_000}">]>' + NAMED.format("&e;" * 50_000),
        "Entities",
    ),
    "deep xml": (lambda: ROOT + "<a>" * 100_000, "nested"),
    "long text": (lambda: NAMED.format("x" * 11_000_000), "10 MB"),
    "deep json": (lambda: '{"topics": ' + "[" * 100_000, "nested"),
    "deep ctm": (lambda: "t " + "isa [" * 100_000, "nested"),
    "recursive template": (lambda: "def t($x) $x isa [t()]. end t(a)", "nested"),
    "template bomb": (lambda: f'def t0() ? - "x". end {DOUBLING} t40()', "Templates expand"),
    "idle template bomb": (lambda: f"def t0() end {DOUBLING} t40()", "Templates expand"),
    "long prefix": (lambda: f'#PREFIX p @"urn:{"x" * 100_000}" [p:a]', "prefix is longer"),
    "wide scope": (lambda: '[t = "N" / ' + " ".join(f"s{n}" for n in range(2000)) + "]", "more themes"),
    "merge cascade": (lambda: f"a0 ^<#b0>. {CASCADE}", "rounds"),
    "open comments": (lambda: "#(\n" * 300_000, "never closed"),
    "open data": (lambda: "{a, b, " + "[[ " * 300_000, "never closed"),
}


def read_capped(path):
    done = subprocess.run([sys.executable, "-c", CAPPED, path], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize("case", HOSTILE)
def test_a_hostile_file_is_refused_within_the_caps(tmp_path, case):
    make, cause = HOSTILE[case]
    content = make()
    (tmp_path / "map.ctm").write_bytes(content.encode() if isinstance(content, str) else content)
    assert cause in read_capped(tmp_path / "map.ctm")


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "map").open("wb") as file:
        file.truncate(limits.MAP_BYTES + 1)
    assert "limit of 1,500 MB" in read_capped(tmp_path / "map")


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAP_BYTES", gzip.compress(NAMED.format("x" * 200_000).encode(), mtime=0)),
        ("ELEMENT_BYTES", NAMED.format("x" * 200_000)),
        ("TEXT_BYTES", "[t]" * 100_000),
    ],
    ids=["unpacked", "element", "text"],
)
def test_each_size_limit_holds(refusal, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 100_000)
    assert "larger than the limit" in refusal(content).message


@pytest.mark.parametrize(("directive", "cause"), [("MERGEMAP", "more files"), ("INCLUDE", "nested deeper")])
def test_a_chain_of_files_has_an_end(tmp_path, directive, cause):
    for number in range(limits.MERGED_FILES + 2):
        (tmp_path / f"{number}.ltm").write_text(f'#{directive} "{number + 1}.ltm"')
    assert cause in read_capped(tmp_path / "0.ltm")


def test_including_one_file_again_and_again_has_an_end(refusal, tmp_path):
    (tmp_path / "part.ltm").write_text(" " * 1_000_000)
    assert "read again" in refusal('#INCLUDE "part.ltm"' * 100).message


def test_external_entities_and_dtds_are_never_loaded(read_text, refusal, tmp_path):
    (tmp_path / "private.txt").write_text("private")
    (tmp_path / "private.dtd").write_text('<!ENTITY e "private">')
    text, dtd = (tmp_path / "private.txt").as_uri(), (tmp_path / "private.dtd").as_uri()
    for doctype in (
        f'[<!ENTITY e SYSTEM "{text}">]',
        f'SYSTEM "{dtd}"',
        f'[<!ENTITY % p SYSTEM "{dtd}"> %p;]',
    ):
        assert "never loaded" in refusal(f"<!DOCTYPE topicMap {doctype}>" + NAMED.format("&e;")).message


def test_reading_never_touches_the_network(read_text):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/map"
        topic_map = read_text(f'<!DOCTYPE topicMap SYSTEM "{url}">{ROOT}<mergeMap href="{url}"/></topicMap>')
        assert "on the network" in topic_map.warnings[0].message
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
