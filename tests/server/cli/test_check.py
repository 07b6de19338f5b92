import json

import pytest
from click.testing import CliRunner

from idisc.cli import main


@pytest.fixture
def check(tmp_path):
    (tmp_path / "SUMMARY.md").write_text("- [A](a.md)\n- [B](b.md)")
    for name in "abc":
        (tmp_path / f"{name}.md").write_text(f"# {name}\n\nText.")
    return lambda *options: (
        CliRunner().invoke(main, ["check", str(tmp_path), "--concepts=marked", *options]).stdout
    )


def test_check_says_what_was_read_and_left_out(check):
    report = check()
    assert "Read 2 files: a.md, b.md\nLeft out:\n  c.md: the table of contents does not list it.\n" in report
    assert "No warnings" not in report


def test_include_and_exclude_show_in_the_json(check):
    report = json.loads(check("--json", "--include", "c.md", "--exclude", "a.md"))
    assert report["read"] == ["b.md", "c.md"]
    assert report["left_out"] == [{"file": "a.md", "reason": "--exclude names it"}]


def test_no_two_options_of_a_command_share_a_name():
    for command in main.commands.values():
        names = [parameter.name for parameter in command.params]
        assert len(names) == len(set(names))
