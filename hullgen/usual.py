"""What is usual on a yacht's hull, foils and masses. All are our assumptions, typical of a modern cruiser."""

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from hullgen.hydrostatics import Hydrostatics

CANOE_SHARE = 0.955  # of a fin-keel yacht's displacement; keel and rudder have the rest, as on the YD-41
LIKELY_LENGTH = (1.0, 150.0)  # m, from a tank model to the largest sailing yachts
BULB_SLENDERNESS = 5.5  # length over diameter
TAPER = 0.7  # tip chord over root chord
KEEL_CHORD, RUDDER_CHORD = 0.14, 0.05  # at the root, over the waterline length
KEEL_LEAD = 0.04  # of the waterline length: the root's mid-chord ahead of LCB
DRAFT, LEAST_KEEL_SPAN, RUDDER_SPAN = 0.18, 0.05, 0.12  # over the waterline length
LONG_CANOE_SHARE = 0.85  # the same with a long keel
LONG_CHORD, LONG_TAPER, STERNPOST = 0.72, 0.5, 0.08  # the root's chord and its after end, over the waterline
LONG_DRAFT, LONG_THICKNESS = 0.16, 0.06  # over the waterline, and over the root's chord
STUB_CHORD, STUB_TAPER, STUB_THICKNESS = 0.4, 0.75, 0.1  # likewise, of the stub that houses a centreboard
TWIN_DRAFT, TWIN_SPACING, TWIN_SPLAY = 0.13, 0.42, 12.0  # over the waterline; over its beam; degrees
WING_SPAN, WING_CHORD, WING_THICKNESS = (
    0.5,
    0.7,
    0.15,
)  # over the draft, the fin's tip chord, and their own chord
CANT = 40.0  # degrees
BOARD_SPAN, BOARD_CHORD = 0.75, 0.035  # over a canting keel's span, and over the waterline
BOARD_SPACING, BOARD_SPLAY = 0.5, 10.0  # over the waterline beam; degrees
BALLAST_RATIO, LONG_BALLAST_RATIO = 0.35, 0.2
BALLAST_DEPTH, BULB_DEPTH = (
    0.7,
    0.85,
)  # the ballast's centre over the keel's span, without a bulb and with one
WALLS = {"steel": 1.0 / 1200.0, "laminate": 1.0 / 400.0}  # a fin's, over the hull's length
UNBALLASTED_HEIGHT = 0.72  # of the freeboard: the centre of hull, deck, fittings and rig
LEAST_GM = 0.05  # of the waterline beam, left to a hull whose G has to be guessed
ROLL_GYRADIUS = 0.35  # of the beam
PITCH_GYRADIUS = 0.25  # of the waterline length, as is usual in towing tanks
_FABRIC_SPREAD = np.array([0.23, 0.28, 0.28])  # root-mean-square, over her length, beam and depth


def highest_vcg(afloat: Hydrostatics) -> float:
    """Return the z above which a guessed G would leave her too little stability."""
    return afloat.vcb + afloat.bmt - LEAST_GM * afloat.bwl


def unballasted_height(freeboard: float, canoe_draft: float) -> float:
    """Return the height above the water of G without ballast. A deep hull has more of her weight low down."""
    return UNBALLASTED_HEIGHT * freeboard - 0.6 * max(canoe_draft - 0.4 * freeboard, 0.0)


def gyradii(afloat: Hydrostatics) -> tuple[float, float, float]:
    """Return the radii of gyration in roll, pitch and yaw."""
    pitch = PITCH_GYRADIUS * afloat.lwl
    return ROLL_GYRADIUS * afloat.hull.beam, pitch, pitch


def fabric_spread(hull: Hull) -> FloatArray:
    """Return the mean squares of x, y and z, about its centre, of a mass that is spread as a hull's is."""
    depth = float(np.median(hull.sheer - hull.profile))
    return np.square(_FABRIC_SPREAD * [hull.loa, hull.beam, depth])


def spar_spread(hull: Hull, z: float) -> FloatArray:
    """Return the same for an even spar that stands on deck and has its centre at z."""
    height = max(z - float(np.median(hull.sheer)), 0.0)
    return np.array([0.0, 0.0, height**2 / 3.0])
