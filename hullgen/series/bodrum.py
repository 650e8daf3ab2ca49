"""The Bodrum gulet series of Kınacı (2009), MSc thesis, Istanbul Technical University.

The thesis gives half-breadths at 13 stations and 5 waterlines as cubics in a "body Cp", and the profile
and deck edge as ratios. The hollow garboard, and overhangs shaped like stations 0 and 10, are our own.
"""

from functools import cache, lru_cache

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.hull import Hull
from hullgen.series import gulet
from hullgen.series.surface import hull_of, immersed, require_positive, require_within
from hullgen.splines import monotone_cubic
from hullgen.tables import read_table
from hullgen.transform.sliding import lackenby

BODY_CP_RANGE = (0.70, 0.80)
CLEAN_BODY_CP = (0.73, 0.79)  # outside it some cubics go negative, and are clipped
CP_RANGE = (0.52, 0.70)
_BODY_CP = 0.76  # of the thesis's example
_PARENT_BEAM, _PARENT_DEPTH = 7.8, 2.0  # m
_T_OVER_DEPTH = 1.25
# z / T above the rabbet at stations 0.5 and 1 that is no wider than the keel (our assumption).
_DEADWOOD = (0.45, 0.15)
_WATERLINES = np.arange(5) / 5.0 - gulet.DESIGN_WATERLINE  # z / T


@cache
def _cubics() -> tuple[FloatArray, FloatArray]:
    """Return the stations' x / L, and the coefficients shaped (station, waterline, power)."""
    table = read_table("hullgen", "kinaci_cubics")
    x = table["station"][:: _WATERLINES.size] / 10.0
    return x, np.column_stack([table[key] for key in "abcd"]).reshape(x.size, -1, 4)


def kinaci_offsets(beam: float, body_cp: float) -> FloatArray:
    """Return the thesis's table of half-breadths, shaped (station, waterline), before any clipping."""
    return beam / 2.0 * _cubics()[1] @ body_cp ** np.arange(3.0, -1.0, -1.0)


def bodrum_hull(
    lwl: float,
    *,
    beam: float | None = None,
    depth: float | None = None,
    draft: float | None = None,
    cp: float | None = None,
    body_cp: float | None = None,
    lcb: float | None = None,
    keel_width: float | None = None,
) -> Hull:
    """Return a gulet with her keel, stem, counter and deck. What is left out is in the parent's proportion.

    `depth` is the thesis's, from waterline 1 to 5; `draft`, to the heel of the keel, can replace it.
    `cp` is the true prismatic coefficient: the body Cp that gives it is solved for, and where the cubics
    cannot reach it, or `lcb` (m from aft) is given, Lackenby's method does the rest.
    """
    require_positive(lwl=lwl, beam=beam, depth=depth, draft=draft)
    if (cp is not None and body_cp is not None) or (depth and draft):
        raise DesignError("Give cp or body_cp, and depth or draft, but not both of a pair.")
    size = lwl / gulet.PARENT_LWL
    beam = beam or _PARENT_BEAM * size
    keel_width = gulet.PARENT_KEEL_WIDTH * size if keel_width is None else keel_width
    require_within("keel_width", keel_width, (0.005 * beam, 0.15 * beam), "bodrum")
    unit = draft / -_profile()[0].min() if draft else _T_OVER_DEPTH * (depth or _PARENT_DEPTH * size)
    within_cubics = True
    if cp is None:
        t = _BODY_CP if body_cp is None else body_cp
        require_within("body_cp", t, BODY_CP_RANGE, "bodrum")
    else:
        require_within("cp", cp, CP_RANGE, "bodrum")
        tried, measured = _true_cps(round(keel_width / beam, 12))
        t = float(monotone_cubic(measured, tried, np.array([cp]))[0])
        within_cubics = bool(measured[0] <= cp <= measured[-1])
    hull = hull_of(lwl * gulet.stations(), *_offsets(t, beam, unit, keel_width), gulet.KNUCKLES[:1])
    return hull if within_cubics and lcb is None else lackenby(hull, cp, lcb)


def _offsets(body_cp: float, beam: float, unit: float, keel_width: float) -> tuple[FloatArray, FloatArray]:
    """Return y and z by station and point. `unit` is the thesis's T."""
    keel, rabbet, sheer, deck = _profile()
    lines = gulet.GuletLines(unit * keel, unit * rabbet, unit * sheer, beam * deck, keel_width)
    return lines.offsets(_fullness(body_cp, keel_width / beam / 2.0))


@lru_cache(maxsize=16)
def _true_cps(keel_share: float) -> tuple[FloatArray, FloatArray]:
    """Return some body Cps and the true ones, which hang on nothing else but the keel's share of the beam."""
    tried = np.linspace(*CLEAN_BODY_CP, 4)
    areas = np.array([immersed(*_offsets(each, 1.0, 1.0, keel_share))[0] for each in tried])
    return tried, np.trapezoid(areas, gulet.stations()) / areas.max(axis=1)


@cache
def _profile() -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """Return z / T of keel, rabbet and sheer, and y / B of the deck, at the stations."""
    x = gulet.stations()

    def through(*pieces: tuple[FloatArray, FloatArray]) -> FloatArray:
        at, values = map(np.concatenate, zip(*pieces, strict=True))
        return monotone_cubic(at, values, x)

    stern, post, keel, stem, rabbet = (
        gulet.profile(name)[::2] for name in ("stern", "sternpost", "keel", "stem", "rabbet")
    )
    counter = through(stern, (post[0][:1], post[1][:1]))
    forward = (stem[0][1:], stem[1][1:])
    heel = np.interp(gulet.STERNPOST, *keel)
    bottom = through((np.array([gulet.STERNPOST]), np.array([heel])), (keel[0][1:], keel[1][1:]), forward)
    # Aft, the points of the body rise over the deadwood to meet those of the counter.
    deadwood = (np.array([gulet.STERNPOST, 0.05, 0.1]), np.array([post[1][0], *(rabbet[1][:2] + _DEADWOOD)]))
    planking = through(deadwood, (rabbet[0][2:-1], rabbet[1][2:-1]), forward)
    aft = x < gulet.STERNPOST
    at, deck, sheer = gulet.profile("sheer")
    return (
        np.where(aft, counter, bottom),
        np.where(aft, counter, planking),
        through((at, sheer)),
        np.sqrt(through((at, deck**2))) * (x < 0.0) + through((at, deck)) * (x >= 0.0),  # a round stern
    )


def _fullness(body_cp: float, side: float) -> FloatArray:
    """Return the sections' fullness at all stations. `side` is the keel's half-width over the beam."""
    x, tabled = gulet.stations(), _cubics()[0]
    _, rabbet, sheer, deck = _profile()
    breadths = kinaci_offsets(1.0, body_cp).clip(0.0)
    at_post = monotone_cubic(tabled, breadths, np.array([gulet.STERNPOST]))[0]
    at_post[:2] = side  # the deadwood reaches up to waterline 2 there
    post = int(np.searchsorted(x, gulet.STERNPOST))
    indices = np.abs(x[:, None] - tabled).argmin(axis=0)
    indices = np.insert(indices, 1, [post - 1, post])
    sections = np.array(
        [
            gulet.fullness_of(y, _WATERLINES, side * (x[i] > 0.0), rabbet[i], sheer[i], deck[i], x[i] > 0.0)
            for i, y in zip(indices, [breadths[0], at_post, at_post, *breadths[1:]], strict=True)
        ]
    )
    counter = monotone_cubic(x[indices[:2]], sections[:2], x[:post])
    return np.vstack([counter, monotone_cubic(x[indices[2:]], sections[2:], x[post:])])
