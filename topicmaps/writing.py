"""Write a map in the format that the file's extension names."""

import gzip
import os
from contextlib import nullcontext
from itertools import islice
from pathlib import Path

from topicmaps import atomic, formats, garbage_collection
from topicmaps.errors import TopicMapError
from topicmaps.model import TopicMap

_PARTS_PER_WRITE = 1000


def write(topic_map: TopicMap, path: str | os.PathLike[str]) -> None:
    """Write XTM 2.1 (`.xtm`), JTM 1.1 (`.jtm`), canonical XTM (`.cxtm`) or GraphML (`.graphml`).

    A further `.gz` compresses the file. An existing file is replaced only once the new one is complete.

    Raises `TopicMapError` if the map cannot be written.
    """
    name = os.fspath(path)
    lower = name.lower()
    suffix = Path(lower.removesuffix(".gz")).suffix
    if suffix not in formats.WRITERS:
        known = ", ".join(formats.WRITERS)
        raise TopicMapError(f"The extension names no format that can be written; use one of {known}.", name)
    parts = formats.serialise(topic_map, suffix)
    try:
        with (
            garbage_collection.paused(),
            atomic.replacing(path) as file,
            # Without a name or a time in the header, the same map gives the same bytes.
            gzip.GzipFile("", "wb", 6, file, mtime=0) if lower.endswith(".gz") else nullcontext(file) as out,
        ):
            while batch := list(islice(parts, _PARTS_PER_WRITE)):
                out.write("".join(batch).encode())
    except OSError as error:
        raise TopicMapError(f"The file cannot be written: {error.strerror or error}.", name) from None
    except UnicodeEncodeError:
        raise TopicMapError("The map holds text that is not valid Unicode.", name) from None
    except TopicMapError as error:
        raise TopicMapError(error.problem.message, name) from None
