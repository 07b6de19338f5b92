"""Choose each topic's id: short, unique, and the same wherever the file lies."""

import hashlib
import re
from collections.abc import Sequence

from topicmaps import iris
from topicmaps.model import Topic

_WORDS = re.compile(r"[\w.-]+")
_SLUG_CHARACTERS = 40


def choose(topics: Sequence[Topic], base: str) -> list[str]:
    """One id for each topic, from its identifiers alone.

    The map's own ids come first, then ids from other documents where they are still free.
    Any other topic is named after its first identifier, with a digest of it.
    """
    base = iris.normal(base)
    prefix = base + "#"
    start = len(prefix)
    chosen = []
    for topic in topics:
        for iri in topic.item_identifiers:
            if iri.startswith(prefix) and _is_usable(own := iri[start:]):
                chosen.append(own)
                break
        else:
            chosen.append("")
    taken = set(chosen)
    # Sorted, so that the order of the file does not decide who gets a contested id.
    others = sorted((_identity(topics[at], base), at) for at, own in enumerate(chosen) if not own)
    for identity, at in others:
        fragments = (iri.partition("#")[2] for iri in topics[at].item_identifiers)
        found = next((each for each in fragments if _is_usable(each) and each not in taken), None)
        found = found or _derive(identity)
        while found in taken:
            found = _derive(f"{identity} {at} {found}")
        chosen[at] = found
        taken.add(found)
    return chosen


def _is_usable(fragment: str) -> bool:
    # An id is a segment of a URL's path. "$" starts the numbered identifiers that readers make up.
    return fragment not in ("", ".", "..") and fragment[0] not in "~$" and "/" not in fragment


def _identity(topic: Topic, base: str) -> str:
    for mark, identifiers in (
        ("", topic.subject_identifiers),
        ("=", topic.subject_locators),
        ("^", topic.item_identifiers),
    ):
        if identifiers:
            return mark + iris.relative(base, identifiers[0])
    return ""


def _derive(identity: str) -> str:
    words = _WORDS.findall(identity)
    slug = words[-1][:_SLUG_CHARACTERS].strip("._-") if words else ""
    if not slug[:1].isalpha():
        slug = f"topic-{slug}".rstrip("-")
    return f"{slug}-{hashlib.blake2s(identity.encode(errors='replace'), digest_size=4).hexdigest()}"
