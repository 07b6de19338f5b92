"""QR codes, as shapes that a page draws itself."""

from itertools import groupby

from idisc.errors import QueryError
from idisc.replies.record import QrCode

_MARGIN = 4
_MAX_LINK_BYTES = 1000


def code(link: str) -> QrCode:
    import segno

    if not 0 < len(link.encode()) <= _MAX_LINK_BYTES:
        raise QueryError(f"A link for a QR code must have from 1 to {_MAX_LINK_BYTES:,} bytes.")
    rows = [list(row) for row in segno.make_qr(link, error="m").matrix_iter(border=_MARGIN)]
    path = []
    for y, row in enumerate(rows):
        x = 0
        for is_dark, run in groupby(row):
            length = len(list(run))
            if is_dark:
                path.append(f"M{x} {y}h{length}v1h-{length}z")
            x += length
    return {"path": "".join(path), "size": len(rows)}
