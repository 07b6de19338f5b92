import re
import runpy
from pathlib import Path
from typing import get_args, is_typeddict

from idisc import replies
from idisc.replies import ErrorCode
from idisc.web.errors import HttpError

ROOT = Path(__file__).parents[2]


def test_the_viewers_types_are_those_of_the_server():
    generator = runpy.run_path(str(ROOT / "scripts/generate_viewer_types.py"))
    generated = generator["typescript"]()
    for name, shape in vars(replies).items():
        if is_typeddict(shape):
            assert f"export interface {name} " in generated
            assert all(re.search(rf"^  {field}\??: ", generated, re.M) for field in shape.__annotations__)
    assert all(f'"{code}"' in generated for code in get_args(ErrorCode))


def test_every_error_code_has_a_status_and_is_documented():
    manual = (ROOT / "docs/api.md").read_text("utf-8").splitlines()
    for code in get_args(ErrorCode):
        row = f"| {HttpError('', code).status} |"
        assert any(line.startswith(row) and f"`{code}`" in line for line in manual), code
