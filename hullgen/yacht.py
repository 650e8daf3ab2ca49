"""A hull with her appendages and mass, afloat: what the VPP and the strip theory start from."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from hullgen.appendages import Foil
from hullgen.arrays import FloatArray
from hullgen.canoe import CanoeBody, LongKeel, split_keel
from hullgen.errors import DesignError
from hullgen.flotation import float_at
from hullgen.hull import Hull
from hullgen.hydrostatics import Hydrostatics, hydrostatics
from hullgen.keel import Keel
from hullgen.mass import MassProperties
from hullgen.solid import Waterplane
from hullgen.stability import GZCurve, gz_curve, start_from
from hullgen.water import Water


@dataclass(frozen=True, eq=False)
class Yacht:
    """Everything derived is worked out once, when first asked for. Use `dataclasses.replace` for a variant."""

    hull: Hull
    mass: MassProperties
    water: Water = field(default_factory=Water)
    keel: Keel | None = None  # added to the lines; see `long_keel` for one that is part of them
    rudders: tuple[Foil, ...] = ()
    near: GZCurve | None = field(default=None, repr=False)  # of a yacht much like her: searches start from it

    @property
    def appendages(self) -> tuple[Keel | Foil, ...]:
        return (self.keel, *self.rudders) if self.keel else self.rudders

    @property
    def with_boards_up(self) -> "Yacht | None":
        """The yacht with her centreboard or daggerboards raised, if she has any. G stays where it is."""
        if self.keel and self.keel.lifts:
            return replace(self, keel=None)
        return replace(self, keel=replace(self.keel, board=None)) if self.keel and self.keel.board else None

    @property
    def volume(self) -> float:
        """The volume of water that she displaces, m3."""
        return self.mass.mass / self.water.density

    @cached_property
    def waterplane(self) -> Waterplane:
        """Where she floats upright."""
        return self.waterplane_at(0.0)

    def waterplane_at(self, heel: float) -> Waterplane:
        start = start_from(self.near, np.array([heel]))
        return float_at(self.hull, self.volume, self.mass.centre, self.appendages, heel, start)

    @cached_property
    def hydrostatics(self) -> Hydrostatics:
        return hydrostatics(self.hull, self.waterplane, self.appendages)

    def above_water(self, x: float, z: float) -> float:
        """Return the height above the water of a point in the hull's axes, upright and at rest."""
        return float(self.waterplane.height(x, 0.0, z))

    @cached_property
    def level_hull(self) -> Hull:
        """The lines with every z measured from the water, so that her trim is taken out; x is unchanged."""
        levels = self.waterplane.level_at(self.hull.x)
        pairs = zip(self.hull.sections, levels, strict=True)
        return Hull(tuple(each.raised(-level) for each, level in pairs), 0.0)

    @cached_property
    def _split(self) -> tuple[Hull, LongKeel | None]:
        return split_keel(self.level_hull, 0.0)

    @property
    def canoe_hull(self) -> Hull:
        """`level_hull` without a keel that is part of the lines."""
        return self._split[0]

    @property
    def long_keel(self) -> LongKeel | None:
        return self._split[1]

    @cached_property
    def canoe_hydrostatics(self) -> Hydrostatics:
        return hydrostatics(self.canoe_hull, 0.0)

    @cached_property
    def canoe(self) -> CanoeBody:
        return CanoeBody.of(self.canoe_hydrostatics)

    @property
    def draft(self) -> float:
        """The depth of the hull or of her keel, whichever is greater. Rudders are not counted."""
        if self.keel is None:
            return self.hydrostatics.draft
        x, _, z = self.keel.fin.point(1.0, 0.5)
        return max(self.hydrostatics.draft, -self.above_water(x, z))

    @property
    def freeboard(self) -> float:
        """The mean height of the deck edge above the water."""
        x, sheer = self.hull.x[self.hull.deck], self.level_hull.sheer[self.hull.deck]
        return float(np.trapezoid(sheer, x) / (x[-1] - x[0]))

    @property
    def gm(self) -> float:
        """The transverse metacentric height, m."""
        upright = self.hydrostatics
        return float(upright.bmt - (self.mass.centre[2] - upright.vcb) / np.cos(self.waterplane.trim))

    def gz_curve(self, heels: FloatArray) -> GZCurve:
        return gz_curve(self.hull, self.volume, self.mass.centre, heels, self.appendages, self.near)

    def canted(self, curve: GZCurve) -> tuple[GZCurve, ...]:
        """Return her curve with a canting keel right up to windward, and then to leeward; nothing without one."""
        swing = self.keel.swing if self.keel else None
        if swing is None:
            return ()
        gains = (swing.righting(curve.heel, side * swing.angle) / self.mass.mass for side in (1.0, -1.0))
        return tuple(replace(curve, gz=curve.gz + gain) for gain in gains)

    def require_stable(self) -> None:
        """Raise `DesignError` unless she floats upright."""
        if self.gm <= 0.0:
            height = self.mass.centre[2]
            raise DesignError(
                f"She will not float upright: GM is negative ({self.gm:.3f} m). "
                f"G is at z = {height:.3f} m and must lie below the metacentre, at z = {height + self.gm:.3f} m."
            )
