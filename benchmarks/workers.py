"""`rao` and `seastate` on the workers that they are given."""

import time

import numpy as np

import meltemi
from benchmarks.timing import Ratio
from validation import CASES

_LARGE = {
    "rao": {
        "waves.speeds": list(np.linspace(0.0, 9.0, 10)),
        "waves.headings": list(np.arange(0.0, 360.0, 5.0)),
    },
    "seastate": {"seastate.speeds": list(np.linspace(0.5, 10.0, 20))},
}


def _seconds(workers: int) -> dict[str, float]:
    """Time each on a cluster that has started, and has loaded what it needs."""
    times = {}
    with meltemi.Compute(workers).cluster() as client:
        compute = meltemi.Compute(scheduler=client.scheduler.address)
        for command, values in _LARGE.items():
            case, rounds = meltemi.load_case(CASES / "gulet.toml", values), []
            for _ in range(3):
                start = time.perf_counter()
                getattr(meltemi, command)(case, compute)
                rounds.append(time.perf_counter() - start)
            times[command] = min(rounds)
    return times


def measure() -> list[Ratio]:
    one, two = _seconds(1), _seconds(2)
    return [
        Ratio(
            f"A large `{name}`: two workers over one",
            one[name] / two[name],
            at_least=1.3,
            detail=f"{one[name]:.1f} and {two[name]:.1f} s",
        )
        for name in _LARGE
    ]
