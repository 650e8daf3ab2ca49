"""The sections of the stability report that hold her against the rules."""

import numpy as np
import xarray as xr

from hullgen.stability_indices import STIX_LENGTHS
from hullgen.wind_heel import NEAR_SHORE, SMALL_VESSEL, least_range
from meltemi.analyses.stability.plots import squall_curves
from meltemi.analyses.stability.verdict import criteria, is_watertight, worst
from meltemi.case.root import Case
from meltemi.output.figures import quantity
from meltemi.output.labels import capital, with_unit
from meltemi.output.page import Block, Picture, Section, Table, Verdict, number, numbers

_STIX = ("base_length", "fds", "fir", "fkr", "fdl", "fbd", "fwm", "fdf")
_MOST_OPENINGS = 40


def rule_sections(dataset: xr.Dataset, case: Case) -> list[Section]:
    imo = Section(
        "The IMO criteria",
        [
            _criteria(
                dataset, "imo", "2008 IS Code, part A, 2.2. Nothing past the flooding angle is credited."
            ),
            "These are the general criteria for ships, checked against secondary sources and not the Code's own text. "
            "The weather criterion is left out.",
        ],
    )
    if "uk_passed" not in dataset:
        return [imo]
    return [
        *([Section("Openings", _openings(dataset))] if "opening_angle" in dataset else []),
        Section("Under sail: the UK codes", _uk(dataset, case)),
        Section("STIX and ORC's index", [*_stix(dataset), *_orc(dataset, case)]),
        imo,
    ]


def _names(dataset: xr.Dataset) -> list[str]:
    return [str(name) for name in dataset.condition_name.values]


def _row(variable: xr.DataArray, label: str = "") -> list[str]:
    return [label or capital(variable.long_name), *map(quantity, variable)]


def _criteria(dataset: xr.Dataset, rule: str, caption: str) -> Table:
    rows: list[list[str | Verdict]] = []
    for variable in criteria(dataset, rule):
        least = variable.required_minimum
        cells = [
            Verdict(f"{quantity(value)}, {'passes' if value >= least else 'fails'}", bool(value >= least))
            for value in variable
        ]
        rows.append([variable.long_name, with_unit(f"{least:.4g}", variable.units), *cells])
    return Table(["Criterion", "At least", *_names(dataset)], rows, caption)


def _openings(dataset: xr.Dataset) -> list[Block]:
    order = np.argsort(dataset.opening_angle.values.min(axis=0), kind="stable")[:_MOST_OPENINGS]
    rows = [
        [
            str(each.opening_name.item()),
            *numbers([each.opening_x, each.opening_y, each.opening_z]),
            *("never" if angle > 179.9 else quantity(angle) for angle in each.opening_angle),
        ]
        for each in (dataset.isel(opening=index) for index in order)
    ]
    caption = "The heel, to either side and free to trim, at which each goes under; the earliest first."
    blocks: list[Block] = [Table(["Opening", "x (m)", "y (m)", "z (m)", *_names(dataset)], rows, caption)]
    if (dataset.critical_flooding_angle > dataset.condition_flooding_angle).any():
        blocks.append(
            "For the steady heel, the UK codes count her as flooding only when the openings under water add up to "
            f"1 m² for each 1,500 t. That is from {number(dataset.critical_flooding_angle.min(), 0)}°."
        )
    return blocks


def _uk(dataset: xr.Dataset, case: Case) -> list[Block]:
    names = _names(dataset)
    blocks: list[Block] = [
        "The steady heel is the most at which she may sail if a gust of 1.4 times the wind's speed is neither to "
        "flood her nor to lay her past 60°. It does not depend on what sail she carries."
        + (
            " With no opening given it is taken from 60°: one that goes under sooner would lower it, and the codes "
            "allow none under before 40°."
            if is_watertight(dataset)
            else ""
        ),
        _criteria(
            dataset,
            "uk",
            "After MGN 280 and the Large Yacht Code, which ask for departure and arrival conditions.",
        ),
    ]
    if dataset.loa < SMALL_VESSEL:
        category = NEAR_SHORE if case.stability.area_category is None else case.stability.area_category
        far, middle, near = (np.degrees(least_range(float(dataset.loa), each)) for each in (0, 2, 3))
        blocks.append(
            f"She is judged for area category {category}. At her length the codes ask for a range of {far:.0f}° in "
            f"categories 0 and 1, {middle:.0f}° in 2, and {near:.0f}° in those nearer a haven."
        )
    if np.isfinite(dataset.condition_steady_heel).any():
        index = worst(dataset.condition_steady_heel.fillna(np.inf))
        caption = (
            "Find the mean apparent wind, and keep her heel under the curve of the squall that may come"
            + (f". For '{names[index]}', which has the least steady heel." if len(names) > 1 else ".")
        )
        blocks.append(Picture(squall_curves(dataset.isel(condition=index)), caption))
    if "sail_heel" in dataset:
        rows = [
            [f"Heel in {wind:g} kn", *(quantity(heel) if np.isfinite(heel) else "capsizes" for heel in heels)]
            for wind, heels in zip(dataset.sail_wind.values, dataset.sail_heel.T, strict=True)
        ]
        rows += [_row(dataset[name]) for name in ("steady_heel_wind", "capsizing_wind") if name in dataset]
        caption = (
            "Under all her working sails, sheeted flat with the apparent wind abeam, as when she is caught by a "
            "squall. Trimmed for speed she heels less."
        )
        blocks.append(Table(["", *names], rows, caption))
    if "capsizing_wind" in dataset:
        blocks.append(
            "The Passenger Yacht Code may allow a range under 90° if the wind that capsizes her is above 38 kn, and "
            "her sail area is under 10 times her volume to the power ⅔. Its formula for that wind is our derivation."
        )
    recalled = ", and so is the range asked of a vessel under 24 m" if dataset.loa < SMALL_VESSEL else ""
    blocks.append(
        "The steady heel and the limits of 15°, 40° and 90° were read in the codes. Not checked against their text: "
        f"the squall curves and the heel under full sail are our derivation; "
        f"the squalls' speeds are recalled{recalled}."
    )
    return blocks


def _stix(dataset: xr.Dataset) -> list[Block]:
    if "stix_fds" not in dataset:
        low, high = STIX_LENGTHS
        if low <= dataset.loa <= high:
            return ["STIX needs her sail area, and no rig was given."]
        return [
            f"STIX is for hulls of {low:g} to {high:g} m. Hers is {float(dataset.loa):.2f} m, so it is not given."
        ]
    rows = [_row(dataset[f"stix_{name}"]) for name in _STIX]
    open_ended = "stix_flooding_at_90" in dataset
    rows.append(["STIX, if watertight" if open_ended else "STIX", *numbers(dataset.condition_stix, 1)])
    if open_ended:
        rows.append(["STIX, if she floods at 90°", *numbers(dataset.stix_flooding_at_90, 1)])
    return [
        Table(
            ["", *_names(dataset)], rows, "The stability index, after ISO 12217-2 from its 2013 edition on."
        ),
        "For scale, the design categories A, B, C and D ask for more than 32, 23, 14 and 5. They ask much else that "
        "is not looked at here, so none is awarded. STIX was not checked against the standard's text: it follows "
        "published transcriptions and one worked example. The 2002 edition would differ by a few points.",
    ]


def _orc(dataset: xr.Dataset, case: Case) -> list[Block]:
    rows = [
        [label, *numbers(dataset[name], 1, sign=name.endswith("increment"))]
        for label, name in (
            ("Limit of positive stability (°)", "condition_vanishing_angle"),
            ("Capsize increment", "orc_capsize_increment"),
            ("Size increment", "orc_size_increment"),
            ("ORC's stability index", "condition_orc_index"),
        )
    ]
    rated = case.certificate.stability_index if case.certificate else None
    return [
        Table(["", *_names(dataset)], rows, "After rule 106 of ORC's rating systems."),
        "Races of categories 0, 1 and 2 usually ask for 120, 115 and 110. These and the two increments are recalled, "
        "and were not checked against the rule's text. ORC weighs her without crew or stores, so its own figure will "
        "differ" + (f": her certificate's {rated:g} is the one that counts." if rated else "."),
    ]
