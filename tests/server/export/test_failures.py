import errno
import os

import pytest
from click.testing import CliRunner

import garden
from idisc.cli import main


@pytest.mark.parametrize("name", ["disc.html", "disc.zip", "disc.glb", "site"])
def test_an_export_that_cannot_be_written_names_the_output(tmp_path, monkeypatch, name):
    def fail(draft, *_):
        raise OSError(errno.ENOSPC, "No space left on device", str(draft))

    source, out = garden.plant(tmp_path / "maps"), tmp_path / name
    monkeypatch.setattr(os, "replace", fail)
    result = CliRunner().invoke(main, ["export", str(source), "-o", str(out)])
    assert result.exit_code == 1
    assert result.output.endswith(f"{out} cannot be written: No space left on device.\n")
    assert not out.exists()
