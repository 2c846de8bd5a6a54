"""Arbitrary small designs, for property tests."""

from hypothesis import strategies as st

from cgt_gui.pooling.design import Design


@st.composite
def designs(draw, most_samples=7, most_pools=5):
    """Pools may be empty or alike, and a sample may be in none."""
    count = draw(st.integers(1, most_samples))
    pools = draw(st.lists(st.sets(st.integers(0, count - 1)), max_size=most_pools))
    return Design(count, tuple(tuple(sorted(pool)) for pool in pools))
