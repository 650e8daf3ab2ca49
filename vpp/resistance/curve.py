"""Smooth curves through tabulated values: built once, then cheap to evaluate on any batch."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from hullgen.cubics import Cubic


@dataclass(frozen=True, eq=False)
class Curve(Cubic):
    """A piecewise cubic with a continuous slope, which never overshoots its points."""

    @classmethod
    def through(cls, x: ArrayLike, y: ArrayLike) -> Self:
        """Pass through the points, whose x must rise, and go straight on beyond the last."""
        cubic = Cubic.monotone(x, y)
        end, line = cubic.knots[-1], np.zeros_like(cubic.terms[:, :1])
        line[0], line[1] = cubic(end), cubic.slope(end)
        knots = np.append(cubic.knots, end + 1.0)
        return cls(knots, np.concatenate([cubic.terms, line], axis=1))

    @classmethod
    def each_through(cls, x: ArrayLike, *rows: ArrayLike) -> list[Self]:
        """Return several curves at the same places, which is as quick as making one."""
        every = cls.through(x, np.array(rows).T)
        return [cls(every.knots, np.ascontiguousarray(every.terms[..., row])) for row in range(len(rows))]

    @classmethod
    def constant(cls, value: float) -> Self:
        return cls.through([0.0, 1.0], [value, value])
