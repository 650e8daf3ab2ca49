"""The keel design loop (Karatas 1992): ballast, and its place for level trim, for one choice of keel."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from hullgen.appendages import Foil
from hullgen.ballast import BallastSpace, Packing, pack
from hullgen.errors import DesignError
from hullgen.flotation import level_waterline
from hullgen.hull import Hull
from hullgen.hydrostatics import hydrostatics
from hullgen.keel import Keel, Swing
from hullgen.keel_structure import FinStructure
from hullgen.water import GRAVITY, Water
from hullgen.weights import Weight, total
from hullgen.yacht import Yacht

Hold = Literal["displacement", "waterline", "ballast", "righting_moment"]

_BULB_LAYERS = 8
_LEVEL = 1e-7  # of her length: how nearly G is brought over B by moving the keel
_HELD = 1e-7  # of the righting moment
_ITERATIONS = 30


@dataclass(frozen=True, eq=False)
class KeelBody:
    """What can hold ballast: a fin and its bulb, a long keel, or both."""

    keel: Keel | None
    structure: FinStructure
    density: float  # kg/m3, of the ballast
    long_keel: BallastSpace | None = None
    centreboard: bool = False  # the fin holds none
    tip_room: float = 0.0  # m3, in a bulb of unknown shape

    def __post_init__(self) -> None:
        if self.long_keel is None and (self.keel is None or self.centreboard):
            raise DesignError("A centreboard holds no ballast, so there must be room for it in her lines.")

    @cached_property
    def walls(self) -> Weight:
        if self.keel is None:
            return Weight(0.0, (0.0, 0.0, 0.0))
        one = self.structure.walls(self.keel.exposed_fin)
        return replace(one, mass=len(self.keel.fins) * one.mass)

    @cached_property
    def _fin_spaces(self) -> list[BallastSpace]:
        if self.keel is None or self.centreboard:
            return []
        fin = self.keel.exposed_fin
        cells = BallastSpace.of(fin.solid, layers=1)
        hollow = self.structure.hollow_share(fin, (fin.root_z - cells.z) / (fin.root_z - fin.tip_z))
        spaces = [cells.narrowed(len(self.keel.fins) * hollow)]
        spaces += [BallastSpace.of(bulb.solid, _BULB_LAYERS) for bulb in self.keel.bulbs]
        spaces += [BallastSpace.of(wing.solid, layers=1) for wing in self.keel.wings]  # cast solid
        if self.tip_room:
            x, _, z = self.keel.fin.point(1.0, 0.5)
            height = min(np.sqrt(self.tip_room / fin.root_chord), fin.span)
            cell = (x, z + height / 2.0, fin.root_chord, height, self.tip_room)
            spaces.append(BallastSpace(*(np.array([value]) for value in cell)))
        return spaces

    @cached_property
    def space(self) -> BallastSpace:
        space = BallastSpace.union([*self._fin_spaces, *filter(None, [self.long_keel])])
        if space.room <= 0.0:
            raise DesignError("The fin's walls are so thick that they leave no room for ballast.")
        return space

    @property
    def volume(self) -> float:
        """The outside volume of the parts that can hold ballast, m3."""
        fin = self.keel.volume + self.tip_room if self.keel and not self.centreboard else 0.0
        return fin + (self.long_keel.room if self.long_keel else 0.0)

    def pack(self, mass: float, x: float | None = None) -> Packing:
        return pack(self.space, mass, self.density, x)

    def keel_with(self, ballast: Weight) -> Keel | None:
        """Return the keel, a canting one swinging this ballast."""
        if self.keel is None or self.keel.swing is None:
            return self.keel
        lever = self.keel.fin.root_z - ballast.centre[2]
        return replace(self.keel, swing=Swing.of(self.keel.swing.angle, ballast.mass, self.density, lever))

    def hanging(self, packing: Packing) -> list[Weight]:
        """Return what hangs from the fin's root."""
        cells = sum(space.x.size for space in self._fin_spaces)
        return [self.walls, packing.within(slice(cells))] if cells else [self.walls]


@dataclass(frozen=True, eq=False)
class Unballasted:
    """The yacht without fin or ballast."""

    hull: Hull
    weights: tuple[Weight, ...]
    rudders: tuple[Foil, ...] = ()
    water: Water = field(default_factory=Water)


@dataclass(frozen=True, eq=False)
class Refit:
    """The yacht with a keel and ballast."""

    yacht: Yacht
    body: KeelBody
    packing: Packing
    wanted_x: float  # m: where the ballast's centre has to be for level trim
    slide: float = 0.0  # m


def righting_moment(yacht: Yacht, heel: float) -> float:
    """Return her righting moment in N m at a heel in rad, with a canting keel up to windward."""
    curve = yacht.gz_curve(np.array([heel]))
    return yacht.mass.mass * GRAVITY * float((*yacht.canted(curve), curve)[0].gz[0])


def refit(
    bare: Unballasted,
    body_at: Callable[[float], KeelBody],
    hold: Hold,
    target: float,
    *,
    travel: tuple[float, float] = (0.0, 0.0),
    heel: float = np.radians(20.0),
) -> Refit:
    """Ballast her and trim her level.

    `target` is what is held: her mass or the ballast's in kg, the z of her waterline, or the righting moment in
    N m at `heel`. `body_at` gives the keel with it, or its bulb, slid forward by some distance within `travel`.
    Sliding does what it can for her trim, and then the ballast is shifted within the keel. If that is not enough
    either, she is returned out of trim.
    """
    rest = sum(weight.mass for weight in bare.weights)

    def ballast(body: KeelBody) -> float:
        if hold == "ballast":
            return target
        whole = target
        if hold == "waterline":
            whole = bare.water.density * hydrostatics(bare.hull, target, _appendages(bare, body)).volume
        if whole <= rest + body.walls.mass:
            raise DesignError(
                f"Without ballast she already weighs {rest + body.walls.mass:.5g} kg, and she is to displace "
                f"{whole:.5g} kg."
            )
        return whole - rest - body.walls.mass

    if hold != "righting_moment":
        return _trimmed(bare, body_at, ballast, travel)
    return _stiffened(bare, body_at, target, travel, heel)


def _appendages(bare: Unballasted, body: KeelBody) -> tuple[Keel | Foil, ...]:
    return (body.keel, *bare.rudders) if body.keel else bare.rudders


def _trimmed(
    bare: Unballasted,
    body_at: Callable[[float], KeelBody],
    ballast_for: Callable[[KeelBody], float],
    travel: tuple[float, float],
    slide: float = 0.0,
) -> Refit:
    """Find the slide at which the lowest packing levels her, by the secant method."""
    before: tuple[float, float] | None = None
    level = bare.hull.waterline
    for step in range(_ITERATIONS):
        body = body_at(slide)
        ballast, others = ballast_for(body), (*bare.weights, body.walls)
        mass, appendages = ballast + sum(each.mass for each in others), _appendages(bare, body)
        level = level_waterline(bare.hull, mass / bare.water.density, appendages, level)
        lcb = hydrostatics(bare.hull, level, appendages).lcb
        moment = mass * lcb - sum(each.mass * each.centre[0] for each in others)
        wanted = moment / ballast if ballast else lcb
        short = wanted - body.pack(ballast).weight.centre[0]
        rate = (before[1] - short) / (slide - before[0]) if before else 1.0
        moved = float(np.clip(slide + short / max(rate, 0.05), *travel))
        if abs(short) * ballast <= _LEVEL * mass * bare.hull.loa or moved == slide or step == _ITERATIONS - 1:
            break
        before, slide = (slide, short), moved
    packing = body.pack(ballast, wanted)
    yacht = Yacht(
        bare.hull, total([*others, packing.weight]), bare.water, body.keel_with(packing.weight), bare.rudders
    )
    return Refit(yacht, body, packing, wanted, slide)


def _stiffened(
    bare: Unballasted,
    body_at: Callable[[float], KeelBody],
    moment: float,
    travel: tuple[float, float],
    heel: float,
) -> Refit:
    """Find the ballast that gives a righting moment, by the secant method."""
    first = body_at(0.0)
    capacity = first.density * first.space.room
    rest = sum(weight.mass for weight in bare.weights)
    least, most = 1e-3 * rest, max(rest, capacity) * 2.0
    ballast, slide, before = min(0.7 * capacity, rest / 2.0), 0.0, None
    for _ in range(_ITERATIONS):
        found = _trimmed(bare, body_at, lambda _, mass=ballast: mass, travel, slide)  # type: ignore[misc]
        reached = righting_moment(found.yacht, heel)
        if abs(reached / moment - 1.0) < _HELD:
            return found
        metacentre = found.yacht.mass.centre[2] + found.yacht.gm
        depth = metacentre - found.packing.weight.centre[2]
        rate = (reached - before[1]) / (ballast - before[0]) if before else GRAVITY * depth * np.sin(heel)
        moved = float(np.clip(ballast + (moment - reached) / rate, least, most)) if rate > 0.0 else ballast
        if moved == ballast:
            break
        before, ballast, slide = (ballast, reached), moved, found.slide
    raise DesignError(
        f"No ballast gives her the righting moment of {moment / 1e3:.4g} kN m: with {ballast:.5g} kg it is "
        f"{reached / 1e3:.4g} kN m."
    )
