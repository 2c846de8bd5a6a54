"""Designs that are made of smaller designs, which share no pool."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.request import Request


def joined(sample_count: int, pieces: Iterable[tuple[Sequence[int], Design]]) -> Design:
    """Each piece is some of a batch's samples, and a design that counts them from 0.

    Pools come in the order of their first tubes, as a technician meets them.
    """
    pools = (
        tuple(sorted(samples[member] for member in pool if member < len(samples)))
        for samples, design in pieces
        for pool in design.pools
    )
    return Design(sample_count, tuple(sorted(filter(None, pools))))


def part_by_part(request: Request, make: Callable[[Request], Design]) -> Design:
    """A design that keeps the request's parts apart. Parts that are alike are planned once."""
    if request.parts is None:
        return make(request)
    make_once = cache(make)
    pieces = ((part, make_once(request.of_samples(part))) for part in request.poolable)
    return joined(request.sample_count, pieces)


def in_order_of_risk(request: Request, make: Callable[[Request], Design]) -> Design:
    """The design that `make` gives for the same samples, sorted from the lowest risk up."""
    order = sorted(range(request.sample_count), key=request.risks.__getitem__)
    return joined(request.sample_count, [(order, make(request.of_samples(order)))])


def misplaced(design: Design, request: Request) -> list[int]:
    """The pools that mix two parts, or that hold a sample which must be tested alone."""
    if request.parts is None:
        return []
    part_of = {sample: at for at, part in enumerate(request.parts) for sample in part}
    return [
        pool
        for pool, members in enumerate(design.pools)
        if len(members) > 1 and len({part_of.get(sample, -1 - sample) for sample in members}) > 1
    ]
