"""Tells the encoding of text, and of a file's name."""

import codecs
import os
import re
import unicodedata

from topicmaps.errors import TopicMapError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# What text in another code page looks like when it is read as Western European.
_NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[¡-ÿ]{6}|[a-z][¡-¬¯³¹¼-¿ƒˆ‡†‰ŠŽŸ][a-z]|[\x80-\x9f]")


def readable(name: str | os.PathLike[str]) -> str:
    """A name or path as valid text, though the file system holds it in a legacy code page."""
    text = os.fspath(name)
    if not text.isascii():
        text = re.sub(r"[^/]*[\udc80-\udcff][^/]*", _decoded_name, text)
    return unicodedata.normalize("NFC", text)


def _decoded_name(name: re.Match[str]) -> str:
    data = name[0].encode(errors="surrogateescape")
    return data.decode(guessed_encoding(data), "replace")


def check_encoding(encoding: str | None) -> None:
    try:
        b" ".decode(codecs.lookup(encoding or "utf-8").name, "replace")
    except (LookupError, ValueError):
        raise TopicMapError(
            f'"{encoding}" is no encoding. Give one such as cp1251, gbk or shift_jis.'
        ) from None


def with_strays_as_western(data: bytes) -> bytes:
    """UTF-8, of text in which a few bytes are not."""
    return re.sub("[\udc80-\udcff]", _as_western, data.decode(errors="surrogateescape")).encode()


def evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    for encoding, high, low in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if high.count(0) > len(high) / 3 and low.count(0) <= len(low) / 20:
            return encoding
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def is_mostly_utf8(data: bytes) -> bool:
    beyond_ascii = re.findall("[^\0-\x7f]", data.decode(errors="replace"))
    return beyond_ascii.count("\ufffd") < len(beyond_ascii) / 3


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def guessed_encoding(data: bytes) -> str:
    """Statistics go astray on a few accents among ASCII, so Western text is recognised first."""
    western = data.decode("cp1252", "replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western) and not _is_common_chinese(data):
        return "cp1252"
    if re.fullmatch(r"(?:[\0-\x7f]*+[\uac00-\ud7af]){4,}+[\0-\x7f]*", data.decode("euc_kr", "replace")):
        return "cp949"
    if _is_common_chinese(data):
        return "gb18030"
    from charset_normalizer import from_bytes

    usual = ["cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "koi8_r"]
    usual += ["mac_roman", "cp850", "cp932", "gb18030", "cp949", "big5", "euc_jp"]
    best = from_bytes(data, cp_isolation=usual).best()
    # Most Chinese in GBK is valid Korean too, but real Korean has few Chinese characters.
    if best and best.encoding == "cp949":
        hanja, hangul = (
            len(re.findall(f"[{span}]", str(best))) for span in ("\u4e00-\u9fff", "\uac00-\ud7af")
        )
        if hanja > hangul / 4:
            return "gb18030"
    return best.encoding if best else "cp1252"


def _is_common_chinese(data: bytes) -> bool:
    """A few words are too few for statistics. The common characters of GB 2312 fill rows of their own."""
    runs = re.findall(rb"[\x80-\xff]+", data)
    common = rb"(?:[\xb0-\xd7\xa1\xa3][\xa1-\xfe])+"
    # Cyrillic and Greek capitals lie in those rows too, but take no byte below 0xB8.
    low = any(byte < 0xB8 for run in runs if len(run) > 2 for byte in run)
    return low and all(re.fullmatch(common, run) for run in runs)
