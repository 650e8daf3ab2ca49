"""Resistances that hang on speed and heel alone, in a form that lets the solver take them all at once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from hullgen.arrays import FloatArray
from vpp.resistance.curve import Curve
from vpp.resistance.hull import rounded_size
from vpp.state import Forces, SailingState

Function = Callable[[FloatArray], FloatArray]


class Term(NamedTuple):
    """A force in N against speed in m/s, and perhaps a factor on it against the size of the heel in rad."""

    of_speed: Function
    of_heel: Function | None = None


@dataclass(frozen=True)
class PlainDrag:
    """A resistance in N, as any function of speed and heel."""

    resistance: Callable[[FloatArray, FloatArray], FloatArray]

    def __call__(self, state: SailingState) -> Forces:
        return Forces(drag=self.resistance(state.speed, state.heel))


@dataclass(frozen=True, eq=False)
class Drag:
    """A sum of terms."""

    terms: tuple[Term, ...]

    @classmethod
    def of(cls, of_speed: Function, of_heel: Function | None = None) -> Self:
        return cls((Term(of_speed, of_heel),))

    def __call__(self, state: SailingState) -> Forces:
        heel = np.abs(state.heel)
        return Forces(
            drag=sum(force(state.speed) * (factor(heel) if factor else 1.0) for force, factor in self.terms)
        )


def keel_drag(upright: Curve, per_heel: Curve) -> Drag:
    """Return the residuary resistance of a keel's volume, from its parts in N and N/rad."""
    return Drag((Term(upright), Term(per_heel, rounded_size)))


@dataclass(frozen=True, eq=False)
class AllDrags:
    """Many drags as one force. Terms with one factor are added first, and curves that share knots are read together."""

    table: Curve  # a column for each factor
    others: tuple[tuple[int, Function], ...]  # what is not in the table, each with its column
    factors: tuple[Function, ...]  # of all columns but the first

    @staticmethod
    @lru_cache(maxsize=8)  # the solver asks in every iteration
    def of(drags: tuple[Drag, ...]) -> "AllDrags":
        terms = [term for drag in drags for term in drag.terms]
        factors = list({id(factor): factor for _, factor in terms if factor}.values())
        columns = {id(factor): column for column, factor in enumerate([None, *factors])}
        first = next((force for force, _ in terms if isinstance(force, Curve)), None) or Curve.constant(0.0)
        table, others = np.zeros((*first.terms.shape, len(columns))), []
        for force, factor in terms:
            if isinstance(force, Curve) and np.array_equal(force.knots, first.knots):
                table[..., columns[id(factor)]] += force.terms
            else:
                others.append((columns[id(factor)], force))
        return AllDrags(Curve(first.knots, table), tuple(others), tuple(factors))

    def _upright(self, speed: FloatArray) -> FloatArray:
        columns = np.moveaxis(self.table(speed), -1, 0).copy()
        for column, force in self.others:
            columns[column] += force(speed)
        return columns

    def __call__(self, state: SailingState) -> Forces:
        (drag, *columns), heel = state.by_speed(self._upright), np.abs(state.heel)
        for column, factor in zip(columns, self.factors, strict=True):
            drag = drag + column * factor(heel)
        return Forces(drag=drag)
