"""Many small systems at once, against LAPACK."""

import numpy as np
import pytest

from seakeeping.elimination import eliminate


@pytest.mark.parametrize("corner", [1.0, 1e-13, 0.0])
def test_elimination_agrees_with_lapack_even_where_rows_must_be_exchanged(corner):
    rows = np.random.default_rng(1).normal(size=(6, 7, 200, 2)) @ [1.0, 1j]
    rows[0, 0, ::3] *= corner
    rows[1, :2, 1::3] = rows[0, :2, 1::3]  # the second pivot vanishes
    systems = np.moveaxis(rows, -1, 0)
    expected = np.linalg.solve(systems[..., :6], systems[..., 6:])[..., 0].T
    assert eliminate(rows) == pytest.approx(expected, rel=1e-8)
