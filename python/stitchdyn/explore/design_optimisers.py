"""The stages of a search. Each leaves what it tried with the judge."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from stitchdyn.explore.design_trials import Goal, Judge, Point, Space, Trial
from stitchdyn.studies.search import Range, Values


def evolve(
    judge: Judge,
    goal: Goal,
    space: Space,
    guesses: Sequence[Values],
    budget: int,
    rng: np.random.Generator,
) -> None:
    """Search the whole space by differential evolution, from the guesses and a Latin hypercube."""
    from scipy.optimize import Bounds, differential_evolution

    axes = len(space.axes)
    if not axes:
        judge(space.held)
        return
    # A small budget is better spent on generations than on a large population.
    size = max(min(10 * axes, budget // 30), 8, len(guesses))
    strata = rng.permuted(np.tile(np.arange(size), (axes, 1)), axis=1).T
    population = (strata + rng.random((size, axes))) / size
    for row, guess in enumerate(guesses):
        population[row] = space.point(guess)

    def rank(point: Point) -> float:
        return goal.rank(judge(space.values(point)))

    differential_evolution(
        rank,
        Bounds(np.zeros(axes), np.ones(axes)),
        init=population,
        maxiter=max(budget // size - 1, 1),
        recombination=0.9,  # limits tie the variables together, so move them together
        tol=0,
        polish=False,
        rng=rng,
    )


def polish(judge: Judge, goal: Goal, space: Space, start: Values, budget: int) -> None:
    """Follow the limits downhill from one design, with its choices held."""
    from scipy.optimize import NonlinearConstraint, minimize

    near = Space([axis for axis in space.axes if isinstance(axis, Range)], start)
    if not near.axes or budget <= 0:
        return

    def cost(point: Point) -> float:
        return float(goal.scores(judge(near.values(point)))[0])

    def breaches(point: Point) -> Point:
        return goal.scores(judge(near.values(point)))[1:]

    options: Any = {"maxfev": budget, "initial_tr_radius": 0.03, "final_tr_radius": 1e-5}
    minimize(
        cost,
        near.point(start),
        method="COBYQA",
        bounds=[(0.0, 1.0)] * len(near.axes),
        # It nears a limit from either side, so aim just inside.
        constraints=[NonlinearConstraint(breaches, -np.inf, -1e-4)] if goal.limits else [],
        options=options,
    )


def best_trades(trials: Sequence[Trial], goal: Goal, price: str, sign: float) -> list[Trial]:
    """The designs that no other beats on both cost and `sign * price`, cheapest first."""
    usable = [t for t in trials if goal.is_met_by(t) and math.isfinite(t.figure(price))]
    front: list[Trial] = []
    for trial in sorted(usable, key=lambda t: (sign * t.figure(price), goal.cost(t))):
        if not front or goal.cost(trial) < goal.cost(front[-1]):
            front.append(trial)
    return front


def spread(
    judge: Judge,
    goal: Goal,
    space: Space,
    price: tuple[str, float],
    budget: int,
    rng: np.random.Generator,
) -> None:
    """Fill in the trade-off, which a search for one optimum leaves thin away from it."""
    brood = 20
    front = best_trades(judge.trials, goal, *price)
    for _ in range(budget // brood if front and space.axes else 0):
        points = np.array([space.point(trial.values) for trial in front])
        prices = np.array([trial.figure(price[0]) for trial in front])
        # Parents are drawn evenly in price, or the crowd at the optimum would breed alone.
        wanted = rng.uniform(prices.min(), prices.max(), (brood, 1))
        parents = points[np.abs(prices - wanted).argmin(axis=1)]
        along = rng.uniform(-0.3, 0.7, (brood, 1)) * (rng.permutation(parents) - parents)
        children = np.clip(parents + along + rng.normal(0, 0.02, parents.shape), 0, 1)
        front = best_trades([*front, *(judge(space.values(c)) for c in children)], goal, *price)
