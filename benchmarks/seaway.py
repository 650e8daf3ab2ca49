"""The cost of a polar in a seaway, with its motions, in flat-water polars."""

from functools import partial

from benchmarks.timing import Ratio, in_turn
from meltemi.analyses.polar.workflow import polar
from meltemi.case.root import Case
from validation.seaway import yd41_in_a_chop

# The aim is 8. Solving her sections at four heels and sailing her three times cost that much alone, and a coarser
# table would pass the limit on its error. So the bound only holds the cost where it is.
_BOUND = 25.0


def _cost(name: str, case: Case, at_most: float | None = None) -> Ratio:
    seconds, flat = in_turn(partial(polar, case), partial(polar, case.with_values({"wind.sea": None})))
    detail = f"{seconds:.2f} s against {flat:.3f} s" + ("; the aim is 8" if at_most else "")
    return Ratio(f"Polar {name}, over a flat-water polar", seconds / flat, at_most=at_most, detail=detail)


def measure() -> list[Ratio]:
    case = yd41_in_a_chop()
    growing = case.with_values({"sea": [{"name": "chop", "fetch": 30.0}]})
    return [
        _cost("and comfort in a fixed sea", case, _BOUND),
        _cost("and comfort in a sea that grows with the wind", growing, _BOUND),
        _cost("and comfort by the fine table", case.with_values({"seaway.fine_table": True})),
        _cost("without comfort", case.with_values({"seaway.comfort": False})),
        _cost(
            "without comfort, by Delft's added resistance",
            case.with_values({"seaway": {"comfort": False, "method": "delft"}}),
        ),
    ]
