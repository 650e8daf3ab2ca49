"""`meltemi rao`: motions, loads and added resistance in regular waves."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from hullgen.arrays import ComplexArray, FloatArray
from hullgen.water import GRAVITY
from meltemi.base.compute import Compute, one_blas_thread
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.case.waves import DEFAULT_FROUDE, DEFAULT_WAVES, WavesTable
from meltemi.model.motions import build_strip_model, depth_at_rest, share_out
from meltemi.model.yacht import build_yacht, prepare
from meltemi.output.dataset import finish, flag_attributes
from seakeeping.encounter import LEAST_ENCOUNTER
from seakeeping.equations import motion_equations
from seakeeping.natural_periods import natural_periods
from seakeeping.sections.lewis_form import LewisRegion, lewis_region
from seakeeping.strip_model import StripModel
from seakeeping.transfer import MOTIONS, ROLL, Status
from seakeeping.validity import LINEAR_ROLL, range_warnings
from seakeeping.wave_loads import CUTS

GRID = ("speed", "heading", "omega")
_FASTEST = 2.0  # Froude number
_RATIOS = np.geomspace(8.0, 0.3, DEFAULT_WAVES)
_STEEPNESS = 1.0 / 50.0  # height over length, as is usual in towing tanks
_BREAKING = 1.0 / 7.0  # Michell's limit
_SHORTEST_WAVE = 0.5  # of her beam: our limit for what the default panels resolve
_BATCH = 50_000  # waves on courses times sections, solved at once: this bounds the memory
_LOAD_VALUES = 4_000_000  # past this many, the loads are kept at fewer cuts


@one_blas_thread()
def rao(case: Case, compute: Compute = Compute()) -> xr.Dataset:
    """Return her response to regular waves at every speed, heading and frequency of [waves]."""
    notes = Notes()
    full = prepare(case, notes)
    yacht, table = build_yacht(full, notes), full.waves
    dataset = _grid(table, yacht.hydrostatics.lwl, notes)
    model = build_strip_model(full, yacht, notes, float(np.radians(table.heel)))
    notes.warn(*range_warnings(model, dataset.speed.values * KNOT))

    length = dataset.wavelength_ratio.values * model.length
    if length.min() < (shortest := _SHORTEST_WAVE * yacht.hydrostatics.bwl):
        notes.warn(
            f"Her sections do not resolve waves shorter than {shortest:.3g} m, half her beam, and these go down "
            f"to {length.min():.3g} m. Responses there are extrapolated, and show only the order of magnitude."
        )
    amplitude = np.full(length.shape, table.amplitude) if table.amplitude else _STEEPNESS * length / 2.0
    if table.viscous_damping:
        dataset["wave_amplitude"] = ("omega", amplitude)
        if table.amplitude is None:
            notes.estimate(
                "waves.amplitude", "1/100 of each wave's length", "only viscous roll damping uses it"
            )
        elif (2.0 * amplitude > _BREAKING * length).any():
            notes.warn(
                f"A wave of amplitude {table.amplitude:g} m breaks if it is shorter than "
                f"{2.0 * table.amplitude / _BREAKING:.3g} m, as some of these are."
            )
    if np.isfinite(depth := depth_at_rest(full, yacht, dataset.speed.values, notes)):
        dataset["water_depth"] = depth
    dataset = dataset.assign(_responses(model, table, dataset, amplitude, depth, compute))
    _warn_of_limits(dataset, table, amplitude, notes)

    dataset = dataset.assign(
        {f"{motion}_period": period for motion, period in natural_periods(model).items()}
    )
    dataset = dataset.assign(
        lwl=model.length,
        bwl=yacht.hydrostatics.bwl,
        displacement=yacht.mass.mass,
        lcg=yacht.mass.centre[0],
        vcg=yacht.mass.centre[2],
        gm=model.metacentric_height,
        roll_gyradius=yacht.mass.gyradii[0],
        pitch_gyradius=yacht.mass.gyradii[1],
        heel=table.heel,
    )
    upright = build_strip_model(full, yacht, notes) if table.heel else model
    return finish(dataset.merge(_sections(upright)), "rao", case, notes)


def _axis(values: Sequence[float] | FloatArray) -> FloatArray:
    """Keep the user's order if it runs one way, as a coordinate must; otherwise sort, and drop repeats."""
    given = np.array(values, dtype=float)
    return given if np.all(np.diff(given) < 0.0) else np.unique(given)


def _grid(table: WavesTable, length: float, notes: Notes) -> xr.Dataset:
    unit_speed = np.sqrt(GRAVITY * length) / KNOT
    if table.speeds is None:
        froude = _axis(
            notes.given_or(
                table.froude, "waves.froude", [*DEFAULT_FROUDE], "from rest to a good sailing speed"
            )
        )
        speed = froude * unit_speed
    else:
        speed = _axis(table.speeds)
        froude = speed / unit_speed
        if froude.max() > _FASTEST:
            raise InputError(
                f"{speed.max():g} kn is a Froude number of {froude.max():.1f} on her waterline of {length:.3g} m. "
                f"Strip theory is of no use above {_FASTEST * unit_speed:.1f} kn.",
                "waves.speeds",
            )
    reason = "all round" if table.heel else "from astern to ahead; waves from port mirror them"
    heading = _axis(notes.given_or(table.headings, "waves.headings", table.default_headings, reason))

    unit_wave = 2.0 * np.pi * GRAVITY / length  # omega squared, of a wave as long as she is
    if table.frequencies is not None:
        omega = _axis(table.frequencies)
        ratio = unit_wave / omega**2
    else:
        if table.wavelength_ratios is None:
            span = f"{_RATIOS.size} from {_RATIOS.min():g} to {_RATIOS.max():g}"
            notes.estimate("waves.wavelength_ratios", span, "the waves that move her most")
        ratio = _axis(table.wavelength_ratios or _RATIOS)
        omega = np.sqrt(unit_wave / ratio)
    coordinates = {"speed": speed, "heading": heading, "omega": omega}
    return xr.Dataset(
        coords=coordinates | {"froude": ("speed", froude), "wavelength_ratio": ("omega", ratio)}
    )


def _responses(
    model: StripModel,
    table: WavesTable,
    grid: xr.Dataset,
    amplitude: FloatArray,
    depth: float,
    compute: Compute,
) -> dict[str, Any]:
    shape = tuple(grid.sizes[name] for name in GRID)
    omega = grid.omega.values
    stride = next(step for step in (1, 2, 4, 10) if np.prod(shape) * (CUTS // step) <= _LOAD_VALUES)
    # Speed runs fastest, because courses with one heading share their waves.
    heading, speed = (each.ravel() for each in np.indices((shape[1], shape[0])))
    size = max(min(_BATCH // (omega.size * table.sections), -(-speed.size // (compute.workers or 1))), 1)
    # Only at rest has the water a depth.
    is_shoal = (grid.speed.values[speed] == 0.0) & np.isfinite(depth)
    groups = [np.flatnonzero(is_shoal), np.flatnonzero(~is_shoal)]
    batches = [group[first : first + size] for group in groups for first in range(0, group.size, size)]
    jobs = [
        (
            grid.speed.values[speed[each]],
            grid.heading.values[heading[each]],
            depth if is_shoal[each[0]] else np.inf,
        )
        for each in batches
    ]
    work = partial(_solve, model, table, omega, amplitude, stride)
    variables: dict[str, Any] = {}
    for (cuts, part), batch in zip(share_out(work, jobs, compute, "Solving motions"), batches, strict=True):
        for name, values in part.items():
            if name not in variables:
                whole = np.empty(shape + values.shape[2:], dtype=values.dtype)
                variables[name] = ((*GRID, "x")[: whole.ndim], whole)
            variables[name][1][speed[batch], heading[batch]] = values
        variables["x"] = cuts
    variables["status"] += (flag_attributes(Status),)
    return variables


def _solve(
    model: StripModel,
    table: WavesTable,
    omega: FloatArray,
    amplitude: FloatArray,
    stride: int,
    job: tuple[FloatArray, FloatArray, float],
) -> tuple[FloatArray, dict[str, np.ndarray]]:
    """Return the cuts and the responses on some courses: speeds in knots, headings in degrees, and the depth."""
    equations = motion_equations(
        model,
        job[0] * KNOT,
        np.radians(job[1]),
        omega,
        transom_terms=table.transom_terms,
        viscous_damping=table.viscous_damping,
        depth=job[2],
    )
    result = equations.solve(equations.regular_roll_amplitude(amplitude), loads=True)
    assert result.loads is not None
    part: dict[str, np.ndarray] = {
        "encounter_frequency": result.encounter,
        "added_resistance": result.added_resistance,
        "status": result.status.astype(np.int8),
    }
    motions = _without_noise(result.motions, 1e-11)
    for mode, name in enumerate(MOTIONS):
        part |= _polar_form(name, motions[..., mode] * (np.degrees(1.0) if mode >= ROLL else 1.0))
    for name, load in (("shear", result.loads.shear), ("bending", result.loads.bending)):
        part |= _polar_form(name, _without_noise(load, 1e-6)[..., ::stride].astype(np.complex64))
    return result.loads.x[::stride], part


def _without_noise(values: ComplexArray, share: float) -> ComplexArray:
    """Write as zero, with no phase, what only rounding keeps from it: roll in a head sea, the load at an end."""
    size = np.abs(values)
    return np.where(size < share * size.max(axis=-1, keepdims=True), 0.0, values)


def _polar_form(name: str, values: ComplexArray) -> dict[str, FloatArray]:
    return {f"{name}_amplitude": np.abs(values), f"{name}_phase": np.angle(values, deg=True)}


def _warn_of_limits(dataset: xr.Dataset, table: WavesTable, amplitude: FloatArray, notes: Notes) -> None:
    texts = {
        Status.LOW_ENCOUNTER_FREQUENCY: "she nearly keeps pace with the wave. Linear theory fails where the "
        f"encounter frequency is under {LEAST_ENCOUNTER:g} times the wave's, so the responses only bridge the gap",
        Status.SURF_RIDING: "a following wave can carry her along (surf-riding), which linear theory does not describe",
        Status.FAILED: "the equations have no solution",
    }
    for status, text in texts.items():
        if count := int((dataset.status == status).sum()):
            notes.warn(f"At {count} of {dataset.status.size} points, which are flagged, {text}.")
    roll = np.radians(dataset.roll_amplitude.values * amplitude)[dataset.status.values == Status.SOLVED]
    if table.viscous_damping and (roll > LINEAR_ROLL).any():
        notes.warn(
            f"In these waves she rolls up to {np.degrees(roll.max()):.0f} degrees. Beyond about "
            f"{np.degrees(LINEAR_ROLL):.0f} her righting arm is not linear, as the theory takes it to be."
        )


def _sections(model: StripModel) -> xr.Dataset:
    """Return the wet sections of the upright hull as they were panelled, and the Lewis region of each."""
    wet = [(x, each) for x, each in zip(model.strips.section_x, model.contours, strict=True) if each]
    outlines = []
    for _, each in wet:
        ends = np.column_stack([each.start, each.end])[: each.start.size // 2].ravel()
        outlines.append(ends[np.r_[True, ends[1:] != ends[:-1]]])
    longest = max(outline.size for outline in outlines)
    points = np.array([np.pad(outline, (0, longest - outline.size), mode="edge") for outline in outlines])
    beam, draft, area = np.array([(max(each.beam, 0.0), each.draft, each.area) for _, each in wet]).T
    regions = np.array([lewis_region(*each) for each in zip(beam, draft, area, strict=True)], dtype=np.int8)
    return xr.Dataset(
        {
            "section_beam": ("section", beam),
            "section_draft": ("section", draft),
            "section_area": ("section", area),
            "lewis_region": ("section", regions, flag_attributes(LewisRegion)),
            "section_y": (("section", "point"), points.real),
            "section_z": (("section", "point"), points.imag),
        },
        coords={"section_x": ("section", [x + model.yacht.mass.centre[0] for x, _ in wet])},
    )
