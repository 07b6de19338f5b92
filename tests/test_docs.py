"""The manual's links and commands lead somewhere."""

import re
import shlex
from functools import cache
from pathlib import Path
from urllib.parse import unquote

import click
import pytest
from markdown_it import MarkdownIt

from idisc.cli import main

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


@cache
def blocks(page):
    return MarkdownIt().enable("table").parse(page.read_text("utf-8"))


def spans(page):
    return [span for block in blocks(page) for span in block.children or ()]


def links(page):
    addresses = (span.attrGet("href") or span.attrGet("src") for span in spans(page))
    for address in filter(None, addresses):
        if not re.match(r"[a-z]+:", address):
            name, _, anchor = unquote(address).partition("#")
            yield (page.parent / name).resolve() if name else page, anchor


def anchors(page):
    """As GitHub makes them from the headings."""
    found = blocks(page)
    titles = (found[at + 1].content for at, block in enumerate(found) if block.type == "heading_open")
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@each_page
def test_every_link_leads_to_a_file_and_a_heading_that_exist(page):
    broken = [
        (target.name, anchor)
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert not broken


def test_every_page_and_picture_is_linked_from_another_page():
    linked = {target for page in PAGES for target, _ in links(page) if target != page}
    assert {*ROOT.glob("docs/**/*.md"), *ROOT.glob("docs/**/*.webp")} <= linked


@each_page
def test_the_commands_shown_have_the_options_shown(page):
    lines = [line for block in blocks(page) if block.type == "fence" for line in block.content.splitlines()]
    lines += [span.content for span in spans(page) if span.type == "code_inline"]
    for line in lines:
        if re.match(r"(\$ )?idisc [a-z]", line):
            _, name, *words = shlex.split(line.removeprefix("$ "), comments=True)
            command = main.get_command(click.Context(main), name)
            assert command, line
            known = {"--help", *(option for parameter in command.params for option in parameter.opts)}
            assert {word for word in words if re.match(r"--?[a-z]", word)} <= known, line
