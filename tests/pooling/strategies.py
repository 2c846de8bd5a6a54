"""Arbitrary small designs, for property tests."""

from hypothesis import strategies as st

from cgt_gui.pooling.design import Design

RISKS = st.sampled_from([0, 1e-7, 0.003, 0.02, 0.1, 0.3, 0.7, 1]) | st.floats(0, 0.5)


@st.composite
def designs(draw, most_samples=7, most_pools=5):
    """Pools may be empty or alike, and a sample may be in none."""
    count = draw(st.integers(1, most_samples))
    pools = draw(st.lists(st.sets(st.integers(0, count - 1)), max_size=most_pools))
    return Design(count, tuple(tuple(sorted(pool)) for pool in pools))
