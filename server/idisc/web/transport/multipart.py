"""The files of a form as they arrive. Flask's own parser would first copy each to the temporary folder."""

from collections.abc import Iterator

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.sansio.multipart import Data, Epilogue, Event, Field, File, MultipartDecoder, NeedData

from idisc.errors import QueryError

_CHUNK_BYTES = 256 * 1024
_MALFORMED = "Send the files as multipart/form-data, each in a field called file."


def arriving_files(fields: dict[str, str] | None = None) -> Iterator[tuple[str, Iterator[bytes]]]:
    """Each file's name and content. What is not read of one is passed over.

    The text fields that `fields` names are put into it as they come by.
    """
    events = _events()
    for event in events:
        if isinstance(event, File) and event.name == "file" and event.filename:
            yield event.filename, _content(events)
        elif isinstance(event, Field) and fields and event.name in fields:
            fields[event.name] = _text(event.name, _content(events))


def _text(name: str, chunks: Iterator[bytes]) -> str:
    content = b""
    for chunk in chunks:
        if len(content := content + chunk) > _CHUNK_BYTES:
            raise QueryError(f"The field {name} is too long.", "too-large")
    return content.decode(errors="replace")


def _content(events: Iterator[Event]) -> Iterator[bytes]:
    for event in events:
        assert isinstance(event, Data)
        yield event.data
        if not event.more_data:
            return


def _events() -> Iterator[Event]:
    boundary = request.mimetype_params.get("boundary")
    if request.mimetype != "multipart/form-data" or not boundary:
        raise QueryError(_MALFORMED)
    try:
        decoder = MultipartDecoder(boundary.encode(), max_form_memory_size=4 * _CHUNK_BYTES)
        while not isinstance(event := decoder.next_event(), Epilogue):
            if isinstance(event, NeedData):
                decoder.receive_data(request.stream.read(_CHUNK_BYTES) or None)
            else:
                yield event
    except (ValueError, RequestEntityTooLarge):
        raise QueryError(f"The upload is cut short or malformed. {_MALFORMED}") from None
