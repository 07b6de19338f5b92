from collections import Counter

import numpy as np
import pytest

from idisc.queries.merged_associations import _merged


@pytest.mark.parametrize(("arity", "segments"), [(1, 3), (2, 3), (3, 2), (12, 1500), (70, 1)])
def test_associations_with_the_same_type_roles_and_ends_are_counted_together(arity, segments):
    chance = np.random.default_rng(0)
    kinds = np.tile(chance.integers(0, 2, 40), 2)
    ends, roles = chance.integers(-1, segments, (40, arity)), chance.integers(0, 2, (40, arity))
    ends, roles = (np.concatenate((each, each[:, ::-1])) for each in (ends, roles))
    expected = Counter(
        (kind, *sorted(zip(its_roles, its_ends, strict=True)))
        for kind, its_roles, its_ends in zip(kinds.tolist(), roles.tolist(), ends.tolist(), strict=True)
    )
    assert _merged(kinds, ends, roles).tolist() == [
        [kind, count, *(number for role, end in members for number in (end, role))]
        for (kind, *members), count in sorted(expected.items())
    ]
