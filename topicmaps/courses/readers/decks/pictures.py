"""A deck's pictures, as the slides show them."""

import posixpath
from hashlib import sha256
from io import BytesIO

from topicmaps.courses.pages.figures import pdf_figure
from topicmaps.courses.pages.site import PICTURE_SUFFIXES
from topicmaps.courses.readers.decks.model import Picture

_CONVERTED = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
_LONGEST_SIDE_PIXELS = 1600
_MOST_PIXELS = 60_000_000


def showable(picture: Picture) -> tuple[str, bytes] | None:
    """A file's name and content. What the author cropped away is cut off, as it may not be for students."""
    name, data, crop = picture
    stem, suffix = posixpath.splitext(posixpath.basename(name))
    is_cropped = max(crop) > 0.01
    if suffix.lower() in PICTURE_SUFFIXES and not is_cropped:
        return stem + suffix, data
    if suffix.lower() == ".pdf" and (figure := pdf_figure(data)):
        data = figure.png
    from PIL import Image

    try:
        with Image.open(BytesIO(data), formats=_CONVERTED) as original:
            width, height = original.size
            if width * height > _MOST_PIXELS:
                return None
            left, top, right, bottom = (min(max(share, 0), 1) for share in crop)
            box = (left * width, top * height, (1 - right) * width, (1 - bottom) * height)
            is_photograph = original.format == "JPEG"
            shown = original.crop(box).convert("RGB" if is_photograph else "RGBA")
        shown.thumbnail((_LONGEST_SIDE_PIXELS, _LONGEST_SIDE_PIXELS))
        file = BytesIO()
        shown.save(file, "JPEG" if is_photograph else "PNG", quality=88, compress_level=3)
    except (OSError, ValueError, SyntaxError, ZeroDivisionError, SystemError, Image.DecompressionBombError):
        return None
    mark = f"-{sha256(repr(crop).encode()).hexdigest()[:6]}" * is_cropped
    return f"{stem}{mark}.{'jpg' if is_photograph else 'png'}", file.getvalue()


def size_in_inches(data: bytes) -> tuple[float, float] | None:
    from PIL import Image

    try:
        with Image.open(BytesIO(data), formats=_CONVERTED) as picture:
            across, down = picture.info.get("dpi", (96, 96))
            return picture.width / float(across or 96), picture.height / float(down or 96)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
