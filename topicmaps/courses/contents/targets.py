"""The lectures that a README's links mean, by their path or by their address on GitHub, Colab or a site."""

import posixpath
import re
from collections import Counter, defaultdict
from pathlib import Path
from urllib.parse import unquote

from topicmaps.courses.contents.entries import INDEX_STEMS, Entry, walk
from topicmaps.courses.contents.lectures import lecture_name
from topicmaps.courses.contents.order import FORGE_VIEW
from topicmaps.courses.encodings import readable
from topicmaps.courses.readers.registry import kind_of

_LEAST_ON_A_SITE = 3


def targets_of(addresses: list[str], listing: Path, found: list[Entry], top: Path) -> dict[str, Entry]:
    """Another site may have a page of the same name, so an address counts only if several begin alike."""
    by_path: dict[str, Entry] = {}
    by_name: dict[str, set[Entry]] = defaultdict(set)
    for entry in walk(found):
        for path in filter(None, (entry.path, *entry.copies, entry.directory)):
            if path.is_relative_to(top):
                by_path.setdefault(_key(path.relative_to(top).as_posix()), entry)
                by_path[readable(path.relative_to(top).as_posix()).casefold()] = entry
        if entry.path and entry.path.stem.lower() not in INDEX_STEMS:
            by_name[lecture_name(entry.path)].add(entry)
    targets, sites = {}, {}
    for address in addresses:
        name = re.sub(r"\?\w+=(?=[^&#]+\.md)", "", address)
        name = readable(unquote(re.sub(r"[?#].*", "", name))).strip().replace("\\", "/")
        place = "" if FORGE_VIEW.match(name) else listing.parent.relative_to(top).as_posix()
        is_far = "://" in name or name.startswith("/")
        parts = posixpath.normpath(name if is_far else f"{place or '.'}/{FORGE_VIEW.sub('', name)}").split(
            "/"
        )
        endings = ["/".join(parts[start:]) for start in range(len(parts) if is_far else 1)]
        known = (
            (by_path[key], len(ending))
            for ending in endings
            for key in (ending.casefold(), _key(ending))
            if key in by_path
        )
        namesakes = by_name.get(lecture_name(Path(parts[-1])), ()) if kind_of(Path(parts[-1][-20:])) else ()
        export = (next(iter(namesakes)), len(parts[-1])) if len(namesakes) == 1 else None
        if name and (match := next(known, export)):
            targets[address] = match[0]
            if "://" in name and top.name.casefold() not in map(str.casefold, parts):
                sites[address] = "/".join(parts)[: -match[1]]
    counts = Counter(site for site, _ in {(site, targets[address]) for address, site in sites.items()})
    return {
        address: entry
        for address, entry in targets.items()
        if address not in sites or counts[sites[address]] >= _LEAST_ON_A_SITE
    }


def _key(name: str) -> str:
    """The same for a lecture's formats, and for a folder and its README."""
    stem = re.sub(r"\.[a-z][a-z]{1,7}$", "", readable(name).casefold())
    return re.sub(rf"/({'|'.join(INDEX_STEMS)})$", "", stem)
