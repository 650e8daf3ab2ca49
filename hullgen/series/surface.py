"""Hulls as matched offsets: arrays of y and z shaped (station, point), with z = 0 on the waterline."""

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.hull import Hull, Section, sound_section
from hullgen.solid import length_weights


def hull_of(x: FloatArray, y: FloatArray, z: FloatArray, knuckles: tuple[int, ...] = ()) -> Hull:
    """Return the hull of matched offsets. A station whose points all coincide becomes one point."""
    is_point = np.ptp(y, axis=1) + np.ptp(z, axis=1) < 1e-9
    is_sound = np.isfinite(x.sum() + y.sum() + z.sum()) and y.min() >= 0.0 and not y[:, 0].any()
    section = sound_section if is_sound else Section
    sections = (
        Section(x[i], y[i, :1], z[i, :1]) if is_point[i] else section(x[i], y[i], z[i], knuckles)
        for i in range(x.size)
    )
    return Hull(tuple(sections), waterline=0.0)


def immersed(y: FloatArray, z: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return each station's area and waterline beam, both sides, for sections that rise from the keel."""
    run, rise = np.diff(y), np.diff(z)
    low = z[..., :-1]
    share = np.clip(-low / np.maximum(rise, 1e-12), 0.0, 1.0)
    area = (share * rise * (2.0 * y[..., :-1] + share * run)).sum(axis=-1)
    return area, 2.0 * (share * run).sum(axis=-1)


def moments(x: FloatArray) -> FloatArray:
    """Return weights, shaped (station, 2), for the integrals of f and x f as the hydrostatics take them."""
    return np.column_stack(tuple(length_weights(x)[:2]))


def require_positive(**dimensions: float | None) -> None:
    """Raise `DesignError` unless each dimension that is given is a positive number."""
    for name, value in dimensions.items():
        if value is not None and not 0.0 < value < np.inf:
            raise DesignError(f"The hull's {name} must be positive, not {value:g}.")


def require_within(name: str, value: float, limits: tuple[float, float], series: str) -> None:
    """Raise `DesignError` unless a form parameter lies within a series' range."""
    if not limits[0] - 1e-9 <= value <= limits[1] + 1e-9:
        raise DesignError(
            f"{name} = {value:.4g} is out of reach: the {series} series runs from {limits[0]:.4g} to {limits[1]:.4g}."
        )
