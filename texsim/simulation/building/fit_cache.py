"""Fits that outlast their site, since a study tries many designs with the same drivers and paths.

A fit is reused only if all that it is made from is exactly the same, so that no result depends on
what the process ran before.
"""

import hashlib
from collections.abc import Callable
from typing import Any, TypeVar

from texsim.engine.bodies.placement import Curve
from texsim.simulation.building.discharge import Queues, Way

MOST_FITS = 10_000

Fit = TypeVar("Fit")
_fits: dict[bytes, Any] = {}


def remembered(method: Callable[..., Fit], *arguments: object) -> Fit:
    """`method(*arguments)`, where `method` is bound to a `Queues`."""
    queues = getattr(method, "__self__", None)
    assert isinstance(queues, Queues)
    given = [_way(each) if isinstance(each, Way) else each for each in arguments]
    key = hashlib.sha256(repr([method.__name__, given, queues.inputs]).encode()).digest()
    fit: Fit | None = _fits.get(key)
    if fit is None:
        if len(_fits) >= MOST_FITS:
            _fits.clear()
        fit = _fits[key] = method(*arguments)
    return fit


def _way(way: Way) -> object:
    return way.speed_limit, way.turning_speed, way.radius, way.curve and _curve(way.curve)


def _curve(curve: Curve) -> object:
    pieces = (curve.before, *curve.pieces, curve.after)
    return [(each.begin, each.x, each.y, each.heading, each.curvature) for each in pieces]
