"""The [certificate] table."""

from typing import Any, Self

from pydantic import model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import FileName, key
from meltemi.formats.options.table_file import TableFile


def _spar(description: str) -> Any:
    return key(None, description, "m", gt=0.0, le=150.0)


class CertificateTable(TableFile):
    """A boat by the figures on her builder's sheet or her ORC certificate. Hull, mass, keel, rudder and rig are
    estimated from them, and any key of those tables overrides its estimate."""

    whole_kilograms = True

    loa: float | None = key(None, "Length overall of the hull.", "m", ge=2.0, le=100.0)
    lwl: float | None = key(None, "Length of the waterline.", "m", ge=1.5, le=100.0)
    sailing_length: float | None = key(None, "IMS L, the rating's effective length.", "m", ge=2.0, le=100.0)
    beam: float | None = key(None, "Greatest beam.", "m", gt=0.0, le=25.0)
    draft: float | None = key(None, "Draft with the keel.", "m", gt=0.0, le=15.0)
    displacement: float | None = key(
        None, "Mass without crew: the builder's, or in measurement trim.", "kg", gt=0.0
    )
    ballast: float | None = key(None, "The part of it that is ballast.", "kg", gt=0.0)
    sailing_displacement: float | None = key(
        None, "Mass in sailing trim, with crew, sails and gear.", "kg", gt=0.0
    )
    crew: float | None = key(None, "Mass of all the crew together.", "kg", ge=0.0)
    wetted_area: float | None = key(None, "Wetted area, with keel and rudder.", "m2", gt=0.0)
    I: float | None = _spar("Height of the foretriangle.")  # noqa: E741
    J: float | None = _spar("Base of the foretriangle.")
    P: float | None = _spar("Luff of the mainsail.")
    E: float | None = _spar("Foot of the mainsail.")
    sail_area: float | None = key(
        None, "All her working sails together, where the sheet gives nothing more.", "m2", gt=0.0
    )
    main: float | None = key(None, "Area of the mainsail.", "m2", gt=0.0)
    jib: float | None = key(None, "Area of the largest headsail.", "m2", ge=0.0)
    spinnaker: float | None = key(None, "Area of the symmetric spinnaker; 0 for none.", "m2", ge=0.0)
    asymmetric: float | None = key(None, "Area of the asymmetric spinnaker; 0 for none.", "m2", ge=0.0)
    stability_index: float | None = key(None, "ORC's stability index.", ge=50.0, le=250.0)
    year: int | None = key(None, "The year of the design, or her age date.", ge=1850, le=2100)
    file: FileName | None = key(None, "ORC's JSON, CSV or RMS file, for every figure that is not typed here.")
    boat: str | None = key(
        None,
        "Which of the file's boats: her certificate's reference, her sail number or her name.",
        max_length=200,
        coerce_numbers_to_str=True,
    )

    @model_validator(mode="after")
    def _figures_agree(self) -> Self:
        for name in ("boat", *TableFile.model_fields):
            if getattr(self, name) is not None and self.file is None:
                raise InputError(
                    f"certificate.{name} has no effect without certificate.file.", f"certificate.{name}"
                )
        if not (self.loa or self.lwl or self.sailing_length or self.file):
            raise InputError(
                "A certificate needs at least her loa, lwl or sailing_length, or a file.", "certificate.loa"
            )
        if self.lwl and self.loa and self.lwl > self.loa:
            raise InputError(
                f"found {self.lwl:g} m, but she is only {self.loa:g} m overall.", "certificate.lwl"
            )
        if self.displacement and self.sailing_displacement and self.sailing_displacement < self.displacement:
            raise InputError(
                f"found {self.sailing_displacement:g} kg, but with crew and gear aboard she cannot weigh less than "
                f"her displacement in measurement trim, {self.displacement:g} kg.",
                "certificate.sailing_displacement",
            )
        return self
