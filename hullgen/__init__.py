"""Hull geometry, hydrostatics and stability, in metres, kilograms and radians."""

from hullgen.appendages import Bulb, Foil
from hullgen.errors import DesignError
from hullgen.fairness import fair
from hullgen.hull import Hull, Section
from hullgen.hydrostatics import Hydrostatics, hydrostatics
from hullgen.keel import Keel
from hullgen.lofting import loft
from hullgen.mass import MassProperties
from hullgen.series.bodrum import bodrum_hull
from hullgen.series.chine import chine_hull
from hullgen.series.fin_keel import fin_keel_hull
from hullgen.series.regression import fit_series
from hullgen.series.turkish import turkish_hull
from hullgen.series.wigley import wigley_hull
from hullgen.solid import Waterplane
from hullgen.stability import GZCurve
from hullgen.transform.moor import moor
from hullgen.transform.scaling import scale
from hullgen.transform.sliding import lackenby, one_minus_prismatic, swing
from hullgen.water import Water
from hullgen.yacht import Yacht

__all__ = [
    "Bulb",
    "DesignError",
    "Foil",
    "GZCurve",
    "Hull",
    "Hydrostatics",
    "Keel",
    "MassProperties",
    "Section",
    "Water",
    "Waterplane",
    "Yacht",
    "bodrum_hull",
    "chine_hull",
    "fair",
    "fin_keel_hull",
    "fit_series",
    "hydrostatics",
    "lackenby",
    "loft",
    "moor",
    "one_minus_prismatic",
    "scale",
    "swing",
    "turkish_hull",
    "wigley_hull",
]
