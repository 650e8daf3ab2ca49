"""The report of `meltemi resistance`."""

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.analyses.resistance.plots import chosen_index, force_unit, resistance_figure
from meltemi.analyses.resistance.workflow import Range
from meltemi.case.root import Case
from meltemi.output.page import Picture, Report, Section, Table, Verdict, number, numbers
from vpp.resistance.methods import LIMITS, title
from vpp.resistance.ranges import is_within

_MARKS = {
    Range.WITHIN: "",
    Range.HULL_OUTSIDE: " h",
    Range.SPEED_OUTSIDE: " s",
    Range.HULL_AND_SPEED_OUTSIDE: " hs",
}
_PARTS = {
    "hull_friction": "Hull friction",
    "hull_residuary": "Hull residuary",
    "keel_residuary": "Keel residuary",
    "appendage_viscous": "Appendage friction",
    "resistance": "Total",
}
_KEY = "Outside a method's range: h, her hull; s, the speed."
_TERMINAL_ROWS, _PAGE_ROWS = 14, 32


def report(dataset: xr.Dataset, case: Case) -> Report:
    picture, (size, unit) = resistance_figure(dataset, case.name), force_unit(dataset)
    short, listed = _thinned(dataset, _TERMINAL_ROWS), _thinned(dataset, _PAGE_ROWS)
    scope = (
        f"She displaces {float(dataset.displacement):,.0f} kg. Her canoe body has a waterline of "
        f"{float(dataset.lwl):.2f} m, a volume of {float(dataset.canoe_volume):.4g} m³ "
        f"and a wetted area of {float(dataset.canoe_wetted_area):.4g} m². "
        "The curves are for calm water, upright and without leeway. They hold the appendages that the case or the "
        "lines give, and no propeller or air drag. Effective power is resistance times speed, before the losses of a "
        "propeller."
    )
    forces = _side_by_side(listed, listed.resistance.values / size, f"Resistance in {unit}")
    powers = _side_by_side(listed, listed.effective_power.values, "Effective power in kW")
    sections = [
        Section(
            "Resistance", [_verdict(dataset), scope, Picture(picture, "Resistance and power by each method.")]
        ),
        Section("Ranges", [_ranges(dataset)]),
        Section("Tables", [forces, powers, _parts(listed, size, unit)]),
    ]
    summary = _side_by_side(short, short.resistance.values / size, f"Resistance in {unit}")
    return Report(f"{case.name}: resistance", sections, picture, summary)


def _verdict(dataset: xr.Dataset) -> Verdict:
    name = dataset.attrs["method"]
    if name not in LIMITS:
        return Verdict("Your own curve drives the polar.", True)
    if (dataset["range"].values[chosen_index(dataset)] & Range.HULL_OUTSIDE).any():
        advice = "Take the spread between the methods as a measure of the doubt."
        return Verdict(f"{title(name)} drives the polar, but her hull is outside its range. {advice}", None)
    return Verdict(f"{title(name)} drives the polar, and her hull is within its range.", True)


def _ranges(dataset: xr.Dataset) -> Table:
    rows: list[list[str | Verdict]] = []
    for name, value in zip(dataset.ratio_name.values, dataset.form_ratio.values, strict=True):
        row: list[str | Verdict] = [str(name), f"{value:.3g}"]
        for limits in LIMITS.values():
            if name in limits:
                text, within = "{:.3g}–{:.3g}".format(*limits[name]), is_within(value, *limits[name])
                row.append(text if within else Verdict(f"✗ {text}", False))
            else:
                row.append("")
        rows.append(row)
    published = dataset.isel(method=np.isin(dataset.method_name.values, list(LIMITS)))
    spans = zip(published.least_froude.values, published.greatest_froude.values, strict=True)
    rows.append(
        ["Froude number", "", *(f"{low:.3g}–{high:.3g}" if high > 0.0 else "–" for low, high in spans)]
    )
    caption = (
        "Her canoe body, at the waterline and without the keel, beside each method's range. ✗: outside it."
    )
    return Table(["Ratio", "Hers", *map(title, LIMITS)], rows, caption)


def _side_by_side(dataset: xr.Dataset, values: FloatArray, caption: str) -> Table:
    decimals = _decimals(values)
    rows = [
        [
            f"{speed:g}",
            number(froude, 3),
            *(number(value, decimals) + _MARKS[flag] for value, flag in zip(row, flags, strict=True)),
        ]
        for speed, froude, row, flags in zip(
            dataset.speed.values, dataset.froude.values, values.T, dataset["range"].values.T, strict=True
        )
    ]
    return Table(["Speed (kn)", "Fn", *map(title, dataset.method_name.values)], rows, f"{caption}. {_KEY}", 0)


def _parts(dataset: xr.Dataset, size: float, unit: str) -> Table:
    chosen = dataset.isel(method=chosen_index(dataset))
    values = np.array([chosen[name].values for name in _PARTS]) / size
    columns = {"Speed (kn)": [f"{speed:g}" for speed in dataset.speed.values]}
    for label, part in zip(_PARTS.values(), values, strict=True):
        columns[label] = numbers(part, _decimals(values))
    return Table.of_columns(columns, f"The parts of the curve that drives the polar, in {unit}", 0)


def _decimals(values: FloatArray) -> int:
    """Return enough decimals for the largest value to show five figures."""
    return int(np.clip(5.0 - np.ceil(np.log10(np.nanmax(values))), 0.0, 5.0))


def _thinned(dataset: xr.Dataset, most: int) -> xr.Dataset:
    """Keep no more than so many speeds, and the round ones if there are such."""
    speed = dataset.speed.values
    for step in (0.1, 0.25, 0.5, 1.0, 2.0):
        kept = np.isclose(speed / step, np.round(speed / step))
        if most // 3 <= kept.sum() <= most < speed.size:
            return dataset.isel(speed=kept)
    return dataset.isel(speed=slice(None, None, -(-speed.size // most)))
