"""The constants of the force models that were calibrated on rated yachts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ForceConstants:
    """The defaults leave every force model as it was published."""

    span_efficiency: float = 1.0  # effective span squared of keel and rudder, over that with a solid mirror
    foil_friction: float = 1.0  # of a fin or rudder, over that of a fully turbulent one
    upwind_span_gain: float = 1.0  # on the excess of ORC's kheff over its reaching value
    upwind_lift: float = 1.0  # on ORC's lift of main and jib
    spinnaker_drag: float = 1.0  # on ORC's parasitic drag of a spinnaker
    windage: float = 1.0  # on ORC's windage of hull, mast, rigging and crew
    interference: bool = (
        False  # add the drags that the published lift leaves out; they are theory, and not fitted
    )
    spinnaker_lift: float = 1.0  # on ORC's lift of a spinnaker
    eased_jib: float = 1.0  # on the area of a jib that is eased or poled out
    flying_lift: float = 1.0  # on the lift of a headsail set flying
    flying_girth: float = 0.65  # its half width over its foot, where that is not known
    jib_furler_lift: float = 0.97  # a jib's on a furler, over one's on hanks
    main_furler_lift: float = 0.92  # a main's that rolls into the mast, over one's with battens
    twist: float = 1.0  # on the fall of the centre of effort as the sails are flattened
    long_keel_span: float = 0.5  # the share of a fin's wake contraction that a long keel is spared
    arrangement_gain: float = (
        1.0  # the share that wings or twin keels get of what theory promises; not fitted
    )
    flying_reach: float = 1.0
    flying_span: float = 1.0
    flying_drag: float = 1.0


PUBLISHED = ForceConstants()
# By `python -m validation.calibration`; docs/methods/calibration.md gives the reason for each.
CALIBRATED = ForceConstants(
    span_efficiency=0.738,
    foil_friction=0.78,
    upwind_span_gain=1.282,
    interference=True,
)
