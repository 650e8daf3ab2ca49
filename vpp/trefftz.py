"""The least induced drag of any arrangement of foils, in the Trefftz plane (Munk 1921).

It assumes the best loading, and knows nothing of the hull, junctions, waves or stall. Use it for ratios.
"""

from collections.abc import Sequence

import numpy as np

SOLID_MIRROR, NO_SURFACE, CONSTANT_PRESSURE = -1.0, 0.0, 1.0  # the sign of the images

Line = tuple[
    complex, complex
]  # a trailing edge seen from astern: its ends as y + iz, with the water at z = 0


def effective_depth(lines: Sequence[Line], image: float = SOLID_MIRROR, strips: int = 24) -> float:
    """Return De, the depth of the elliptically loaded fin under a solid mirror that has the same drag."""
    along = (1.0 - np.cos(np.linspace(0.0, np.pi, 2 * strips + 1))) / 2.0
    points = np.array([start + (end - start) * along for start, end in lines])
    first, middle, last = (part.ravel() for part in (points[:, :-1:2], points[:, 1::2], points[:, 2::2]))
    edge, at = last - first, middle[:, None]
    # Each strip is a pair of opposite vortices. This is their flow across every strip, times its width.
    pairs = (
        1.0 / (at - first)
        - 1.0 / (at - last)
        + image * (1.0 / (at - first.conj()) - 1.0 / (at - last.conj()))
    )
    flux = (edge[:, None] * pairs).real / (2.0 * np.pi)
    circulation = np.linalg.solve(flux, edge.imag)
    return float(np.sqrt(2.0 / np.pi * circulation @ edge.imag))


def heeled(lines: Sequence[Line], heel: float) -> list[Line]:
    """Return lines turned about the origin as she heels to starboard, and cut off at the water."""
    wet = []
    for line in lines:
        high, low = sorted((end * np.exp(1j * heel) for end in line), key=lambda end: -end.imag)
        if low.imag < 0.0:
            wet.append(
                (high + (low - high) * high.imag / (high - low).imag if high.imag > 0.0 else high, low)
            )
    return wet
