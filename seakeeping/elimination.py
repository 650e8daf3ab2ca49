"""Solving very many small linear systems, with the systems as the last axis.

LAPACK takes them one at a time, and at this size that is mostly overhead.
"""

import numpy as np
from numpy.typing import NDArray

_DIGITS_LOST = (
    0.4  # the share of them that a pivot may lose or gain, against what stood in its place at the start
)


def eliminate(rows: NDArray[np.complexfloating]) -> NDArray[np.complexfloating]:
    """Return x, shaped (n, system), from rows [A b] shaped (n, n + 1, system).

    No rows are exchanged, which damped equations of motion hardly ever need. Those that do are left to LAPACK.
    """
    count, reduced = len(rows), rows.copy()
    places = np.arange(count)
    with np.errstate(all="ignore"):
        for at in places:
            reduced[at, at + 1 :] *= 1.0 / reduced[at, at]
            for below in reduced[at + 1 :]:
                below[at + 1 :] -= below[at] * reduced[at, at + 1 :]
        x = reduced[:, count]
        for at in places[:0:-1]:
            x[:at] -= reduced[:at, at] * x[at]
        # A pivot that was small from the start shows in the growth of a later one.
        growth = np.abs(reduced[places, places] / rows[places, places])
        least = np.finfo(rows.dtype).eps ** _DIGITS_LOST
        doubtful = ~((growth > least) & (growth < 1.0 / least)).all(axis=0)
    if doubtful.any():
        whole = np.moveaxis(rows[..., doubtful], -1, 0)
        x[:, doubtful] = np.linalg.solve(whole[..., :count], whole[..., count:])[..., 0].T
    return x
