"""The report of `meltemi resistance`."""

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.analyses.resistance.plots import chosen_index, force_unit, resistance_figure
from meltemi.analyses.resistance.workflow import Range
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.model.particulars import particulars
from meltemi.output.page import Picture, Report, Section, Table, Verdict, numbers
from vpp.resistance.methods import LIMITS, title
from vpp.resistance.ranges import is_within

_PARTS = {
    "hull_friction": "Hull friction",
    "hull_residuary": "Hull residuary",
    "keel_residuary": "Keel residuary",
    "appendage_viscous": "Appendage friction",
    "resistance": "Total",
}
_EFFICIENCY = 0.5  # our assumption: effective power over shaft power, with a yacht's small propeller
_HORSEPOWER = 0.7457  # kW
_TERMINAL_ROWS, _PAGE_ROWS = 14, 32


def report(dataset: xr.Dataset, case: Case) -> Report:
    picture, (size, unit) = resistance_figure(dataset, case.name), force_unit(dataset)
    short, listed = _thinned(dataset, _TERMINAL_ROWS), _thinned(dataset, _PAGE_ROWS)
    verdict = _verdict(dataset)
    scope = (
        f"Her canoe body has a waterline of "
        f"{float(dataset.lwl):.2f} m, a volume of {float(dataset.canoe_volume):.4g} m³ "
        f"and a wetted area of {float(dataset.canoe_wetted_area):.4g} m². "
        "The curves are for calm water, upright and without leeway. They include her keel and rudder as far as "
        "these were given, and no propeller or air drag. "
        "Effective power is resistance times speed, before the losses of a propeller."
    )
    forces = _side_by_side(listed, listed.resistance.values / size, f"Resistance in {unit}")
    powers = _side_by_side(listed, listed.effective_power.values, "Effective power in kW")
    sections = [
        Section(
            "The answer",
            [verdict, *_how_sure(dataset), Picture(picture, "Resistance and power by each method."), scope],
        ),
        Section("Where each method holds", [_ranges(dataset)]),
        Section("Tables", [forces, powers, _parts(listed, size, unit)]),
    ]
    summary = _side_by_side(short, short.resistance.values / size, f"{verdict.text}\nResistance in {unit}")
    return Report(f"{case.name}: resistance", sections, picture, summary, particulars=particulars(case))


def _cruising(dataset: xr.Dataset) -> tuple[float, np.ndarray, np.ndarray]:
    """Return her cruising speed, the power by each method, and whether the speed is in each one's range."""
    if "cruising_speed" in dataset:
        speed, powers = float(dataset.cruising_speed), dataset.cruising_power_by_method.values
    else:  # a result of release 1.0
        middle = dataset.isel(speed=dataset.sizes["speed"] // 2)
        speed, powers = float(middle.speed), middle.effective_power.values
    froude = speed * float(dataset.froude[0] / dataset.speed[0])
    return speed, powers, ((dataset.least_froude <= froude) & (froude <= dataset.greatest_froude)).values


def _verdict(dataset: xr.Dataset) -> Verdict:
    (speed, powers, within), index, name = _cruising(dataset), chosen_index(dataset), dataset.attrs["method"]
    force, (size, unit) = 1000.0 * powers[index] / (speed * KNOT), force_unit(dataset)
    text = (
        f"At a cruising speed of {speed:g} kn she needs {_rounded(powers[index])} kW of effective power, against a "
        f"resistance of {_rounded(force / size)} {unit}. "
        f"That is by {title(name) if name in LIMITS else 'her own curve'}"
    )
    outside = ["her hull"] if name in LIMITS and _hull_outside(dataset)[index] else []
    outside += [] if within[index] else ["that speed"]
    if outside:
        return Verdict(
            f"{text}, but {' and '.join(outside)} {'are' if outside[1:] else 'is'} outside its range.", None
        )
    return Verdict(f"{text}, and {'her hull' if name in LIMITS else 'the speed'} is within its range.", True)


def _how_sure(dataset: xr.Dataset) -> list[str]:
    _, powers, within = _cruising(dataset)
    shaft, others = powers[chosen_index(dataset)] / _EFFICIENCY, powers[within & np.isfinite(powers)]
    text = (
        f"If the propeller is {100.0 * _EFFICIENCY:.0f} % efficient, which is our assumption, that "
        f"is about {_rounded(shaft, 2)} kW ({_rounded(shaft / _HORSEPOWER, 2)} hp) at the shaft, in a calm and with "
        "no margin for wind, waves or fouling."
    )
    if others.size > 1:
        text += (
            f" The methods that reach this speed give {_rounded(others.min())} to {_rounded(others.max())} kW of "
            "effective power: take that spread as a measure of the doubt."
        )
    return [text]


def _rounded(value: float, figures: int = 3) -> str:
    return np.format_float_positional(value, precision=figures, fractional=False, trim="-")


def _hull_outside(dataset: xr.Dataset) -> np.ndarray:
    return (dataset["range"].values & Range.HULL_OUTSIDE).any(axis=1)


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
    decimals, beyond = _decimals(values), (dataset["range"].values & Range.SPEED_OUTSIDE) > 0
    columns = {
        "Speed (kn)": [f"{speed:g}" for speed in dataset.speed.values],
        "Fn": numbers(dataset.froude.values, 3),
    }
    for name, row, flags, is_outside in zip(
        dataset.method_name.values, values, beyond, _hull_outside(dataset), strict=True
    ):
        cells = zip(numbers(row, decimals), flags, strict=True)
        columns[title(name) + "*" * bool(is_outside)] = [
            f"({text})" if flag else text for text, flag in cells
        ]
    caption += ". In brackets, a speed outside the method's range" * bool(beyond.any())
    caption += ". * Her hull is outside its range" * bool(_hull_outside(dataset).any())
    return Table.of_columns(columns, f"{caption}.", 0)


def _parts(dataset: xr.Dataset, size: float, unit: str) -> Table:
    chosen = dataset.isel(method=chosen_index(dataset))
    values = np.array([chosen[name].values for name in _PARTS]) / size
    columns = {"Speed (kn)": [f"{speed:g}" for speed in dataset.speed.values]}
    for label, part in zip(_PARTS.values(), values, strict=True):
        columns[label] = numbers(part, _decimals(values))
    return Table.of_columns(
        columns, f"The parts of her resistance by {title(dataset.attrs['method'])}, in {unit}", 0
    )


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
