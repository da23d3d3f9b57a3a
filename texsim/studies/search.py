"""Minimising a simulated cost: widely with Optuna, and closely with SciPy's COBYQA.

COBYQA fits a quadratic through points that lie well apart and needs no gradient, so the small jumps
of a simulation mislead it little. They do make it close in too soon, so it starts again from the
best point with a narrower first step.
"""

from collections.abc import Callable, Sequence

import numpy as np

from texsim.demand.streams import Floats

Costs = Callable[[Sequence[Floats]], list[float]]
"""The cost at each of several points. It must remember them, since it is asked again."""

SURVEY_BATCH = 3
"""Points tried at once. It is fixed, so that the number of workers changes no result."""
NARROWING = (1.0, 0.6, 0.35)
"""Each start's first step, as a share of the first start's."""


def global_search(costs: Costs, size: int, trials: int, seed: int) -> Floats:
    """The best of `trials` points in the unit cube, by Optuna's tree-structured Parzen estimator.

    It needs no starting point, and crosses the flats where a key has no effect.
    """
    import optuna

    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        sampler = optuna.samplers.TPESampler(n_startup_trials=trials // 2, seed=seed)
        study, names = optuna.create_study(sampler=sampler), [str(k) for k in range(size)]
        for done in range(0, trials, SURVEY_BATCH):
            batch = [study.ask() for _ in range(min(SURVEY_BATCH, trials - done))]
            points = [np.array([each.suggest_float(k, 0.0, 1.0) for k in names]) for each in batch]
            for trial, cost in zip(batch, costs(points), strict=True):
                study.tell(trial, cost)
        return np.array([study.best_params[name] for name in names])
    finally:
        optuna.logging.set_verbosity(verbosity)


def local_search(
    costs: Costs, start: Floats, bounds: Sequence[tuple[float, float]], step: float, trials: int
) -> Floats:
    """The best of at most `trials` points. `step` is the first distance tried."""
    from scipy.optimize import minimize

    low, high = np.array(bounds).T
    seen: dict[tuple[float, ...], float] = {}

    def cost(point: Floats) -> float:
        key = tuple(np.clip(point, low, high).tolist())
        if key not in seen:
            (seen[key],) = costs([np.array(key)])
        return seen[key]

    best = np.clip(start, low, high)
    for share in NARROWING:
        left, radius = trials - len(seen), share * step
        if left <= 0:
            break
        if left > 2 * len(best) and np.all((best - radius >= low) & (best + radius <= high)):
            # These are the points that it asks for first; together, they keep all cores busy.
            axes = radius * np.eye(len(best))
            costs([best, *(best + axes), *(best - axes)])
        settings = {"maxfev": left, "initial_tr_radius": radius, "final_tr_radius": radius / 10}
        minimize(cost, best, method="COBYQA", bounds=bounds, options=settings)
        best = np.array(min(seen, key=seen.__getitem__))
    return best
