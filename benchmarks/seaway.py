"""The cost of a polar in a seaway, with its motions, and how closely its tables follow direct solutions."""

from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Ratio, in_turn
from meltemi.analyses.polar.workflow import polar
from meltemi.case.root import Case
from validation.seaway import table_errors, tables_against_direct, yd41_in_a_chop

_FIGURES = ("added_resistance", "pitch", "roll", "vertical_acceleration", "lateral_acceleration")


def _cost(name: str, case: Case, at_most: float | None) -> Ratio:
    seconds, flat = in_turn(partial(polar, case), partial(polar, case.with_values({"wind.sea": None})))
    label = f"Polar and comfort {name}, over a flat-water polar"
    return Ratio(label, seconds / flat, at_most=at_most, detail=f"{seconds:.2f} s against {flat:.3f} s")


def _errors(table: str, case: Case) -> Iterator[Ratio]:
    found, points, _ = tables_against_direct(case, case.sea[0])
    errors = table_errors(found)
    for name in _FIGURES:
        label = f"{table} table against direct solutions, {name.replace('_', ' ')}: worst point in %"
        detail = f"{(errors[name] > 2.0).sum()} of {len(points)} points are over 2 %"
        yield Ratio(label, float(errors[name].max()), at_most=2.0, detail=detail)


def measure() -> list[Ratio]:
    case = yd41_in_a_chop()
    growing = case.with_values({"sea": [{"name": "chop", "fetch": 30.0}]})
    fine = case.with_values({"seaway.fine_table": True})
    return [
        _cost("in a fixed sea", case, 20.0),
        _cost("in a sea that grows with the wind", growing, 20.0),
        _cost("by the fine table", fine, None),
        *_errors("Usual", case),
        *_errors("Fine", fine),
    ]
