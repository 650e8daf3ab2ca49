"""The constants of the force models that were calibrated on rated yachts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ForceConstants:
    """The defaults leave every force model as it was published."""

    interference: bool = False  # add the theory that the published lift leaves out: see docs/methods/vpp.md
    arrangement_gain: float = 1.0  # the share that bulb, wings or twin keels get of what theory promises
    foil_friction: float = 1.0  # a fin's or a rudder's over a fully turbulent one's, at Re 3e6
    laminar_slope: float = 0.0  # its growth with the logarithm of the Reynolds number
    upwind_span_gain: float = 1.0  # on the excess of ORC's kheff over its reaching value
    upwind_lift: float = 1.0  # on ORC's lift of main and jib
    overlap_loss: float = 0.0  # of a jib's lift, for each foretriangle's base by which it overlaps the mast
    twist: float = 1.0  # on the fall of the centre of effort as the sails are flattened
    eased_jib: float = 1.0  # on the area of a jib that is eased or poled out
    jib_furler_lift: float = 0.97  # a jib's on a furler, over one's on hanks (our assumption)
    main_furler_lift: float = 0.92  # a main's that rolls into the mast, over one's with battens
    flying_lift: float = 1.0  # on the lift of a headsail set flying, close-hauled
    flying_reach: float = 1.0  # the same, from a beam reach on
    spinnaker_lift: float = 1.0  # on ORC's lift of a spinnaker
    spinnaker_drag: float = 1.0  # and on its parasitic drag
    windage: float = 1.0  # on ORC's windage of hull, mast, rigging and crew


PUBLISHED = ForceConstants()
# By `python -m validation.calibration`; docs/methods/calibration.md gives the reason for each.
CALIBRATED = ForceConstants(
    foil_friction=0.547,
    upwind_span_gain=1.263,
    upwind_lift=0.940,
    overlap_loss=0.081,
    twist=1.469,
    eased_jib=0.928,
    main_furler_lift=0.924,
    flying_lift=1.193,
    flying_reach=1.488,
    spinnaker_lift=0.927,
    spinnaker_drag=0.897,
    windage=0.483,
    # These are held, and not fitted.
    interference=True,
    laminar_slope=0.08,  # NeuralFoil's smooth four-digit sections have 0.60 at Re 5e5, and 0.84 at 1e7
)
