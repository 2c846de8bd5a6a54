import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from cgt_gui.pooling.decoding import cleared, definite_defectives, follow_up
from cgt_gui.pooling.design import Design
from tests.pooling.strategies import designs

# 0 1 2
# 3 4 5   with its two rows, then its three columns
GRID = Design(6, ((0, 1, 2), (3, 4, 5), (0, 3), (1, 4), (2, 5)))


def marks(count, *indexes):
    return np.isin(np.arange(count), indexes)


def facts(count):
    return st.lists(st.booleans(), min_size=count, max_size=count).map(lambda x: np.array(x, bool))


def indexes(mask):
    return set(np.flatnonzero(mask).tolist())


@given(designs(), st.data(), st.integers(1, 3))
def test_a_perfect_test_clears_no_positive_and_never_needs_the_follow_up(design, data, needed):
    truth = data.draw(facts(design.sample_count))
    positive = np.array([truth[list(pool)].any() for pool in design.pools], bool)
    clear = cleared(design, ~positive, needed)
    assert clear.tolist() == [(~positive[list(own)]).sum() >= needed for own in design.pools_of]
    assert not (clear & truth).any()
    assert not (definite_defectives(design, positive, clear) & ~truth).any()
    assert not follow_up(design, ~positive, positive, clear, ~clear & ~truth).unexplained.any()


@given(designs(), st.data())
def test_the_follow_up_is_the_rule_as_written(design, data):
    negative = data.draw(facts(len(design.pools)))
    positive = data.draw(facts(len(design.pools))) & ~negative
    clear = cleared(design, negative, data.draw(st.integers(1, 2)))
    alone = data.draw(facts(design.sample_count)) & ~clear

    unexplained, suspects = set(), set()
    for index, pool in enumerate(design.pools):
        if pool and positive[index] and all(clear[sample] or alone[sample] for sample in pool):
            unexplained.add(index)
            evidence = {s: negative[list(design.pools_of[s])].sum() for s in pool if clear[s]}
            suspects |= {s for s, count in evidence.items() if count == min(evidence.values())}

    result = follow_up(design, negative, positive, clear, alone)
    assert (indexes(result.unexplained), indexes(result.suspects)) == (unexplained, suspects)


def test_a_column_is_unexplained_once_its_last_candidate_is_negative_alone():
    negative, positive = marks(5, 0, 2, 4), marks(5, 3)  # the second row is invalid
    clear = cleared(GRID, negative, 1)
    assert not follow_up(GRID, negative, positive, clear, marks(6)).suspects.any()
    result = follow_up(GRID, negative, positive, clear, marks(6, 4))
    assert (indexes(result.unexplained), indexes(result.suspects)) == ({3}, {1})


def test_packed_batches_are_decoded_as_each_would_be_alone():
    negative = np.random.default_rng(3).random((5, 64)) < 0.6
    packed = np.packbits(negative, axis=1)
    clear = cleared(GRID, packed, 1)
    suspects = follow_up(GRID, packed, ~packed, clear, ~clear).suspects
    assert suspects.any()
    for batch, together in zip(negative.T, np.unpackbits(suspects, axis=1).T, strict=True):
        alone = cleared(GRID, batch, 1)
        assert indexes(follow_up(GRID, batch, ~batch, alone, ~alone).suspects) == indexes(together)
