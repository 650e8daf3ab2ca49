"""A case as the physics packages' objects, for work that the commands do not do."""

from hullgen.yacht import Yacht
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from meltemi.model.rig import build_rig
from meltemi.model.sailing import build_loadings
from meltemi.model.yacht import build_yacht, prepare
from vpp.model import SailingModel


def yacht_of(case: Case, notes: Notes | None = None) -> Yacht:
    """Return her afloat, with the keel and rudders that the case gives. Estimates and warnings go in `notes`."""
    notes = notes or Notes()
    return build_yacht(prepare(case, notes), notes)


def sailing_model_of(case: Case, notes: Notes | None = None) -> SailingModel:
    """Return the forces on her in flat water, with any ballast tank empty. Estimates and warnings go in `notes`."""
    notes = notes or Notes()
    full = prepare(case, notes)
    yacht = build_yacht(full, notes, sailing=True)
    return build_loadings(full, yacht, build_rig(full, yacht, notes), notes)[0].model
