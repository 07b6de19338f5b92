import json

import numpy as np
import pytest

from idisc.web.transport.reply import to_json


def test_json_is_compact_and_in_utf8():
    assert to_json({"name": "Möhre", "at": (1, 0.5, None)}) == '{"name":"Möhre","at":[1,0.5,null]}'.encode()


@pytest.mark.parametrize(
    ("content", "expected"),
    [("a\udc80", "a?"), ({1: 2}, {"1": 2}), (np.float64(0.25), 0.25), (2**70, 2**70)],
)
def test_unusual_values_are_sent_too(content, expected):
    assert json.loads(to_json([content])) == [expected]
