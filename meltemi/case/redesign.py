"""The [redesign] table: what `meltemi keel` compares or searches for."""

from typing import Any, Literal, Self

from pydantic import ValidationError, model_validator

from meltemi.base.catalogue import OF_ONE_DESIGN
from meltemi.base.errors import InputError
from meltemi.base.table import Table, key, suggestion
from meltemi.case.appendages import KeelChoices
from meltemi.case.measure import CourseKeys, MeasureTable, require_distinct

Hold = Literal["displacement", "waterline", "ballast", "righting_moment"]
PRESENT, WINNER = "Present", "Winner"

_ANALYSES = ("keel", *OF_ONE_DESIGN)
_NOT_NUMBERS = ("type", "material", "structure", "centreboard", "boards", "keep_area")


class ChangeTable(KeelChoices):
    """Changes to her keel; the rest stays as it is. Without `x` the keel is moved to where she floats level.
    With a new `type`, the sizes that are not given are chosen to keep her draft and area and to hold her ballast."""

    keep_area: bool = key(False, "Scale the chords that are not given, so that the fin keeps its area.")
    rudder_span: float | None = key(None, "A new span for her rudder.", "m", gt=0.0)
    rudder_root_chord: float | None = key(None, "A new root chord for it.", "m", gt=0.0)
    rudder_tip_chord: float | None = key(None, "A new tip chord for it.", "m", gt=0.0)

    @property
    def changes(self) -> dict[str, Any]:
        return self.model_dump(include=set(ChangeTable.model_fields), exclude_unset=True, exclude_none=True)


class CandidateTable(ChangeTable):
    """A keel to set beside the present one. It gives only the keys that change."""

    name: str = key(..., "Its name in the report.", min_length=1, max_length=60)
    hold: Hold | None = key(None, "What it keeps, in place of `redesign.hold`. A `ballast` overrides both.")


class SearchTable(Table):
    """A search for the best keel within bounds."""

    vary: dict[str, tuple[float, float]] = key(
        ...,
        "The least and greatest value of each key to search, such as { span = [1.2, 2.4] }.",
        min_length=1,
    )
    fixed: ChangeTable = ChangeTable()
    seed: int = key(0, "The same seed gives the same search.", ge=0, lt=2**32)
    generations: int = key(5, "Rounds of the global search, before the best keel is refined.", ge=0, le=200)
    population: int = key(8, "Keels in each round, for each key that varies.", ge=5, le=50)
    front: int = key(6, "Drafts at which the best keel is sought, to show what draft is worth.", ge=0, le=30)

    @model_validator(mode="after")
    def _bounds_make_keels(self) -> Self:
        known = [name for name in ChangeTable.model_fields if name not in _NOT_NUMBERS]
        for name, (low, high) in self.vary.items():
            where = f"redesign.search.vary.{name}"
            if name not in known:
                raise InputError(f"this is no number of a keel. {suggestion(name, known)}", where)
            if not low < high:
                raise InputError(f"found [{low:g}, {high:g}], but the least value should come first.", where)
            if name in self.fixed.changes:
                raise InputError("this key is also in redesign.search.fixed.", where)
            for value in (low, high):
                try:
                    ChangeTable.model_validate({name: value})
                except ValidationError as error:
                    wanted = error.errors()[0]["msg"].removeprefix("Input ")
                    raise InputError(f"found {value:g}, but it {wanted}.", where) from None
        if {"span", "draft"} <= {*self.vary, *self.fixed.changes}:
            raise InputError("Give the keel's span or its draft, not both.", "redesign.search.vary")
        return self


class KeelLimitsTable(Table):
    """What a keel must meet to be accepted, besides floating level. Stability is that of her worst loading
    condition."""

    draft: float | None = key(None, "The greatest draft, rudder included and centreboard up.", "m", gt=0.0)
    displacement: float | None = key(None, "The greatest mass.", "kg", gt=0.0)
    imo: bool = key(True, "She must meet the IMO general criteria.")
    uk: bool = key(False, "She must meet the UK codes' steady heel, range and flooding angle.")
    gm: float | None = key(None, "The least GM.", "m", gt=0.0)
    righting_moment: float | None = key(
        None, "The least righting moment at `redesign.heel`.", "% of the present", gt=0.0
    )
    vanishing_angle: float | None = key(
        None,
        "The least angle of vanishing stability; left out, 120, or 5 under her present one.",
        "deg",
        ge=0.0,
        le=180.0,
    )
    flooding_angle: float | None = key(
        None, "The least heel at which an opening goes under.", "deg", gt=0.0, le=180.0
    )
    steady_heel: float | None = key(None, "The least steady heel by the UK codes.", "deg", gt=0.0, le=60.0)
    stix: float | None = key(None, "The least STIX.", gt=0.0)
    orc_index: float | None = key(None, "The least ORC stability index.", gt=0.0)
    dellenbaugh_angle: float | None = key(None, "The greatest heel under 1 lb/ft2 of wind.", "deg", gt=0.0)
    lead: tuple[float, float] | None = key(
        None,
        "Least and greatest lead; left out, the range for her rig, widened to take in her own.",
        "% of lwl",
    )
    rudder_area: float | None = key(
        None,
        "The least rudder area; left out, 8, or a fifth under her own.",
        "% of the lateral plane",
        ge=0.0,
        le=100.0,
    )
    ballast_margin: float | None = key(
        None,
        "By how much the keel's volume must exceed the ballast's; left out, 20, or 0 if cast.",
        "%",
        ge=0.0,
    )
    root_stress: float | None = key(
        None,
        "The greatest bending stress at the fin's root; left out, one that suits its material.",
        "MPa",
        gt=0.0,
    )

    @model_validator(mode="after")
    def _lead_in_order(self) -> Self:
        if self.lead and self.lead[0] >= self.lead[1]:
            raise InputError("The least lead should come first.", "redesign.limits.lead")
        return self


class RedesignTable(CourseKeys):
    """Choices for `meltemi keel`. With no candidate and no search, a few variations of her keel are tried."""

    hold: Hold = key(
        "displacement",
        'What a new keel keeps of the present yacht. With "waterline" she floats at the design waterline.',
    )
    heel: float = key(
        20.0, "The heel at which righting moments are held and compared.", "deg", ge=1.0, le=90.0
    )
    limits: KeelLimitsTable = KeelLimitsTable()
    candidate: list[CandidateTable] = key([], "Keels to compare with the present one.", max_length=20)
    search: SearchTable | None = None
    measure: list[MeasureTable] = key(
        [], "Another objective than time on the course, or further constraints.", max_length=20
    )

    @model_validator(mode="after")
    def _names_are_usable(self) -> Self:
        names = [PRESENT, WINNER]
        for index, candidate in enumerate(self.candidate):
            if candidate.name in names:
                raise InputError(f"The name '{candidate.name}' is taken.", f"redesign.candidate.{index}.name")
            names.append(candidate.name)
        require_distinct(self.measure, "redesign.measure")
        for index, measure in enumerate(self.measure):
            if measure.analysis not in _ANALYSES:
                advice = suggestion(measure.analysis, _ANALYSES)
                raise InputError(
                    f"There is no analysis '{measure.analysis}'. {advice}", f"redesign.measure.{index}.of"
                )
        return self
