"""What a class asks of a map, in the requests that viewers and other programs send."""

import json
import random
import re
from collections.abc import Iterator
from string import ascii_lowercase
from urllib.parse import quote, urlsplit
from urllib.request import urlopen

_LETTERS_MOST = 12
_TYPO_SHARE = 0.15
_PATTERN_SHARE = 0.05
_SIMILAR_SHARE = 0.25
_LOOK_UPS = 10


def class_requests(api: str, seed: int = 0) -> Iterator[str]:
    """Without end: somebody searches for a topic, letter by letter, and then looks some topics up.

    Every topic is as likely as any other, so a real class, which keeps to the week's, repeats itself more.
    """
    with urlopen(api + "search?q=.&limit=10000") as reply:
        topics = json.load(reply)["results"]
    # The first search in the text of a map that is no course builds its index.
    urlopen(api + "find?q=index").close()
    chance, base = random.Random(seed), urlsplit(api).path
    while True:
        words = chance.choice(topics)["name"].lower().split()
        text = " ".join(words[chance.randrange(len(words)) :])[: chance.randint(3, _LETTERS_MOST)]
        if chance.random() < _TYPO_SHARE:
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(ascii_lowercase) + text[at + 1 :]
        is_pattern = chance.random() < _PATTERN_SHARE
        for length in range(1, len(text) + 1):
            typed = quote("^" + re.escape(text[:length]) if is_pattern else text[:length], safe="")
            yield f"{base}search?q={typed}&lang=auto&limit=50&offset=0"
            if length > 1 and not is_pattern:
                yield f"{base}find?q={typed}&lang=auto&limit=10&offset=0"
        for topic in chance.choices(topics, k=_LOOK_UPS):
            address = f"{base}topics/{quote(topic['id'], safe='')}"
            yield f"{address}?lang=auto&limit=50&offset=0"
        if chance.random() < _SIMILAR_SHARE:
            yield f"{address}/similar?lang=auto"
