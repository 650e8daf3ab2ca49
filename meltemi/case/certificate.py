"""The [certificate] table."""

from typing import Self

from pydantic import model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import Table, key


class CertificateTable(Table):
    """A rated boat, by the figures on her ORC certificate. Hull, mass, keel, rudder and rig are estimated from
    them, and any key of those tables overrides its estimate."""

    whole_kilograms = True

    loa: float | None = key(None, "Length overall.", "m", ge=2.0, le=100.0)
    sailing_length: float | None = key(None, "IMS L, the rating's effective length.", "m", ge=2.0, le=100.0)
    beam: float | None = key(None, "Greatest beam.", "m", gt=0.0, le=25.0)
    draft: float | None = key(None, "Draft with the keel.", "m", gt=0.0, le=15.0)
    displacement: float | None = key(None, "Mass in measurement trim, without crew.", "kg", gt=0.0)
    sailing_displacement: float | None = key(
        None, "Mass in sailing trim, with crew, sails and gear.", "kg", gt=0.0
    )
    crew: float | None = key(None, "The rated mass of the crew.", "kg", ge=0.0)
    wetted_area: float | None = key(None, "Wetted area, with keel and rudder.", "m2", gt=0.0)
    main: float | None = key(None, "Rated area of the mainsail.", "m2", gt=0.0)
    jib: float | None = key(None, "Rated area of the largest headsail.", "m2", ge=0.0)
    spinnaker: float | None = key(None, "Rated area of the symmetric spinnaker; 0 for none.", "m2", ge=0.0)
    asymmetric: float | None = key(None, "Rated area of the asymmetric spinnaker; 0 for none.", "m2", ge=0.0)
    stability_index: float | None = key(None, "ORC's stability index.", ge=50.0, le=250.0)
    year: int | None = key(None, "The year of the design, or her age date.", ge=1850, le=2100)

    @model_validator(mode="after")
    def _figures_agree(self) -> Self:
        if self.loa is None and self.sailing_length is None:
            raise InputError("A certificate needs at least her loa or her sailing_length.", "certificate.loa")
        if self.displacement and self.sailing_displacement and self.sailing_displacement < self.displacement:
            raise InputError(
                f"found {self.sailing_displacement:g} kg, but with crew and gear aboard she cannot weigh less than "
                f"her displacement in measurement trim, {self.displacement:g} kg.",
                "certificate.sailing_displacement",
            )
        return self
