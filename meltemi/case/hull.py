"""The [hull] table: a file or a series, then fairing and transformations."""

from typing import Literal, Self

from pydantic import model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import Table, key
from meltemi.formats.options.hull_file import HullFile

_BODY = ("lwl", "bwl", "draft", "volume", "cp", "lcb", "lcb_percent", "loa", "beam", "freeboard")
SERIES_KEYS = {
    "fin-keel": (*_BODY, "waterplane_area", "lcf", "lcf_percent", "bow_overhang", "transom_beam"),
    "chine": (*_BODY, "transom_area_ratio"),
    "bodrum": ("lwl", "beam", "depth", "draft", "cp", "body_cp", "lcb", "lcb_percent", "keel_width"),
    "turkish": ("lwl", "bwl", "beam", "draft", "cp", "lcb", "lcb_percent", "freeboard", "keel_width"),
    "wigley": ("lwl", "bwl", "beam", "draft", "freeboard", "alpha", "a2"),
    "regression": ("lwl", "bwl", "draft", "cp"),
}
_PARTICULARS = {name for names in SERIES_KEYS.values() for name in names}


def _one_of(table: Table, prefix: str, *groups: tuple[str, ...]) -> None:
    """Refuse two keys that say the same thing."""
    for group in groups:
        given = [f"{prefix}.{name}" for name in group if getattr(table, name) is not None]
        if len(given) > 1:
            raise InputError(f"{given[0]} and {given[1]} settle the same thing: give only one.", given[1])


class TransformTable(Table):
    """Changes to any hull: first her form, then her size.

    She is scaled about the aft end of her design waterline; if she has none, about the file's origin.
    So `hull.waterline` is a height in the file, and every other height in the case is one of the scaled yacht.
    """

    method: Literal["lackenby", "one-minus-prismatic", "swing", "moor"] | None = key(
        None, "How the form is changed. Default: Lackenby's, or Moor's if the waterplane has a target."
    )
    cp: float | None = key(None, "The prismatic coefficient to reach.", gt=0.0, lt=1.0)
    cp_change: float | None = key(
        None, "Or its change, as a fraction: -0.1 is a tenth finer.", gt=-1.0, lt=1.0
    )
    lcb: float | None = key(None, "The x of the centre of buoyancy to reach, before any scaling.", "m")
    lcb_percent: float | None = key(
        None, "Or its place from mid-waterline, forward positive.", "% of lwl", gt=-50.0, lt=50.0
    )
    lcb_change: float | None = key(None, "Or its shift forward, as a fraction of lwl.", gt=-0.5, lt=0.5)
    parallel_aft: float | None = key(
        None, "Lackenby: parallel body aft of the largest section, as a fraction of lwl.", ge=0.0, lt=1.0
    )
    parallel_fore: float | None = key(None, "Lackenby: likewise, forward of it.", ge=0.0, lt=1.0)
    move_middle: bool | None = key(
        None, "Lackenby: let the largest section move too, which reaches much further in LCB. Default: false."
    )
    cwp: float | None = key(None, "Moor: the waterplane coefficient to reach.", gt=0.0, le=1.0)
    lcf_percent: float | None = key(
        None,
        "Moor: the centre of flotation from mid-waterline, forward positive.",
        "% of lwl",
        gt=-50.0,
        lt=50.0,
    )

    length_scale: float | None = key(None, "A factor on lengths.", gt=0.0, le=1000.0)
    beam_scale: float | None = key(None, "A factor on breadths.", gt=0.0, le=1000.0)
    depth_scale: float | None = key(None, "A factor on depths and heights.", gt=0.0, le=1000.0)
    scale: float | None = key(None, "A factor on all three, as from a model to the yacht.", gt=0.0, le=1000.0)
    lwl: float | None = key(None, "Scale lengths to this waterline length.", "m", gt=0.0)
    bwl: float | None = key(None, "Scale breadths to this waterline beam.", "m", gt=0.0)
    draft: float | None = key(
        None, "Scale depths and heights to this draft, with any keel in her file.", "m", gt=0.0
    )
    volume: float | None = key(None, "Scale breadths and depths alike to this volume.", "m3", gt=0.0)
    keep_volume: bool = key(False, "Scale breadths and depths alike to keep the parent's volume.")
    length_change: float | None = key(
        None, "Change the length by this fraction, at constant volume and B/T.", gt=-0.9, le=9.0
    )
    beam_draft_change: float | None = key(
        None, "Change B/T by this fraction, at constant volume and length.", gt=-0.9, le=9.0
    )

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        _one_of(
            self,
            "hull.transform",
            ("cp", "cp_change"),
            ("lcb", "lcb_percent", "lcb_change"),
            ("lwl", "length_scale", "length_change"),
            ("bwl", "beam_scale"),
            ("draft", "depth_scale"),
        )
        for name in ("bwl", "draft"):
            _one_of(self, "hull.transform", (name, "length_change"), (name, "beam_draft_change"))
        if self.keep_volume and self.volume is not None:
            raise InputError("Give a volume or keep_volume, not both.", "hull.transform.volume")
        if (self.keep_volume or self.volume) and self.bwl and self.draft:
            raise InputError(
                "With bwl and draft both given, the volume cannot be set too.", "hull.transform.draft"
            )
        owners = {
            "parallel_aft": "lackenby",
            "parallel_fore": "lackenby",
            "move_middle": "lackenby",
            "cwp": "moor",
            "lcf_percent": "moor",
        }
        for name, owner in owners.items():
            if getattr(self, name) is not None and self.chosen_method != owner:
                raise InputError(
                    f'Only method = "{owner}" takes this key, not "{self.chosen_method}".',
                    f"hull.transform.{name}",
                )
        if self.method == "swing" and (self.cp is not None or self.cp_change):
            raise InputError('Swinging keeps Cp: use "lackenby" to change it.', "hull.transform.method")
        return self

    @property
    def chosen_method(self) -> str:
        return self.method or ("lackenby" if self.cwp is None and self.lcf_percent is None else "moor")


class HullTable(HullFile):
    """Her lines, from a file or from a series. A series has x = 0 at the aft end of her waterline."""

    series: Literal["fin-keel", "bodrum", "turkish", "chine", "wigley", "regression"] | None = key(
        None,
        'Generate the hull from her particulars. "regression" is a series fitted to the parent in `file`.',
    )
    waterline: float | None = key(
        None,
        "The z of the design waterline. Left out, a file's hull floats at her mass, and a series has 0.",
        "m",
    )
    lwl: float | None = key(None, "Series: the waterline length.", "m", gt=0.0, le=1000.0)
    loa: float | None = key(None, "fin-keel, chine: the length overall.", "m", gt=0.0, le=1000.0)
    bwl: float | None = key(None, "Series but bodrum: the waterline beam.", "m", gt=0.0, le=200.0)
    beam: float | None = key(None, "Series but regression: the greatest beam.", "m", gt=0.0, le=200.0)
    draft: float | None = key(
        None,
        "Series: the draft of the lines, so without a fin but with a gulet's keel.",
        "m",
        gt=0.0,
        le=100.0,
    )
    volume: float | None = key(None, "fin-keel, chine: the volume without appendages.", "m3", gt=0.0)
    cp: float | None = key(None, "Series but wigley: the prismatic coefficient, as measured.", gt=0.0, lt=1.0)
    lcb: float | None = key(
        None, "Series: the centre of buoyancy, forward of the waterline's aft end.", "m", gt=0.0
    )
    lcb_percent: float | None = key(
        None, "Or its place from mid-waterline, forward positive.", "% of lwl", gt=-50.0, lt=50.0
    )
    waterplane_area: float | None = key(None, "fin-keel: the area of the waterplane.", "m2", gt=0.0)
    lcf: float | None = key(None, "fin-keel: its centre, forward of the waterline's aft end.", "m", gt=0.0)
    lcf_percent: float | None = key(
        None, "Or its place from mid-waterline, forward positive.", "% of lwl", gt=-50.0, lt=50.0
    )
    freeboard: float | None = key(None, "Series: the deck edge's mean height above the water.", "m", gt=0.0)
    bow_overhang: float | None = key(None, "fin-keel: the bow's share of loa less lwl.", "m", ge=0.0)
    transom_beam: float | None = key(None, "fin-keel: the transom's width at the deck.", "m", gt=0.0)
    transom_area_ratio: float | None = key(
        None, "chine: the transom's immersed area over the largest section's.", gt=0.0, le=1.0
    )
    depth: float | None = key(
        None, "bodrum: Kınacı's depth, from his waterline 1 to 5; the parent's is 2 m.", "m", gt=0.0, le=100.0
    )
    body_cp: float | None = key(
        None,
        "bodrum: Kınacı's shape parameter in place of cp; the true Cp is about 0.18 less.",
        gt=0.0,
        lt=1.0,
    )
    alpha: float | None = key(
        None, "wigley: 0 for Journée's hull III, 1 for the fuller hull I.", ge=0.0, le=1.0
    )
    a2: float | None = key(
        None, "wigley: the waterline's fullness; 0.2, or 0 for a parabola.", ge=0.0, le=1.0
    )

    fair: float | None = key(None, "Fair the lines, moving no point further than this.", "m", gt=0.0)
    transform: TransformTable | None = None

    @model_validator(mode="after")
    def _keys_suit_the_source(self) -> Self:
        # With neither a file nor a series, a [certificate] may yet complete her as a fin-keel hull.
        series = self.series or (None if self.file else "fin-keel")
        reads_file = series in (None, "regression")
        if reads_file and self.file is None:
            raise InputError("A series by regression needs its parent's lines in hull.file.", "hull.file")
        if not reads_file and self.file is not None:
            raise InputError("Give hull.file or hull.series, not both.", "hull.series")
        taken = SERIES_KEYS[series] if series else ()
        for name in type(self).model_fields:
            is_file_key = name in HullFile.model_fields
            if getattr(self, name) is None or name in taken or (is_file_key and reads_file):
                continue
            if is_file_key and self.series is None:
                raise InputError(
                    "This key describes a hull file, but hull.file is not given.", f"hull.{name}"
                )
            if series and (is_file_key or name in _PARTICULARS):
                message = f"The {series} series does not take this key. It takes {', '.join(taken)}."
                raise InputError(message, f"hull.{name}")
            if name in _PARTICULARS:
                advice = (
                    f"hull.transform.{name}" if name in TransformTable.model_fields else "[hull.transform]"
                )
                raise InputError(
                    f"Only a series takes this key. To change a file's hull, use {advice}.", f"hull.{name}"
                )
        _one_of(
            self,
            "hull",
            ("lcb", "lcb_percent"),
            ("lcf", "lcf_percent"),
            ("cp", "body_cp"),
            ("depth", "draft"),
        )
        if self.series in ("wigley", "turkish"):
            _one_of(self, "hull", ("bwl", "beam"))
        return self
