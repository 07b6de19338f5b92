"""The unit in which an export holds and loads its data: gzip in base64, which is safe inside any script."""

import json
import zlib
from base64 import b64encode
from collections.abc import Sequence

FORMAT = 1
"""Of the index and the parts, as viewer/src/offline/tables.ts describes them."""

Parts = dict[str, str]


def pack_bytes(content: bytes) -> str:
    # zlib's gzip header has no time in it.
    return b64encode(zlib.compress(content, 9 if len(content) < 1_000_000 else 6, wbits=31)).decode()


def pack(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    # Half a surrogate pair becomes the escape that JSON has for it.
    return pack_bytes(text.encode(errors="backslashreplace"))


def differences(numbers: Sequence[int]) -> list[int]:
    """Numbers that mostly rise compress far better so."""
    return [number - before for before, number in zip([0, *numbers], numbers, strict=False)]


def size_bytes(parts: Parts) -> int:
    return sum(map(len, parts.values()))
