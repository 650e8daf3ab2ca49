"""The tables of a case file."""

from typing import Literal

from pydantic import field_validator

from meltemi.base.errors import InputError
from meltemi.base.table import key
from meltemi.case.appendages import KeelTable, RudderTable
from meltemi.case.certificate import CertificateTable
from meltemi.case.document import Document
from meltemi.case.hull import HullTable
from meltemi.case.mass import MassTable, WaterTable
from meltemi.case.redesign import RedesignTable
from meltemi.case.report import ReportTable
from meltemi.case.resistance import ResistanceTable
from meltemi.case.rig import DeckhouseTable, RigTable
from meltemi.case.sailed import SailedTable
from meltemi.case.sailing import CrewTable, PropellerTable, SailingTable
from meltemi.case.sea import SeaTable
from meltemi.case.seastate import PointTable, SeastateTable
from meltemi.case.seaway import SeawayTable
from meltemi.case.stability import HydrostaticsTable, OpeningTable, StabilityTable
from meltemi.case.study import StudyTable
from meltemi.case.waves import WavesTable
from meltemi.case.wind import WindTable
from meltemi.formats.options.weights import WeightsTable, WeightTable

CASE_FORMAT = 1
Guessed = Literal["mass.vcg", "keel.ballast"]


class Case(Document):
    """One yacht, and what to work out for her. A command needs only the tables that it uses."""

    format: int = key(CASE_FORMAT, "Version of the case file's format.")
    name: str = key("Unnamed yacht", "Her name, for titles.", max_length=200)
    notes: str = key("", "Any text; it is printed in her reports.", max_length=10_000)
    report: ReportTable = ReportTable()

    guessed: list[Guessed] = key(
        [], "Keys whose values are only guesses, so that results go on saying so.", max_length=2
    )

    # The yacht
    certificate: CertificateTable | None = None
    hull: HullTable | None = None
    mass: MassTable = MassTable()
    weight: list[WeightTable] = key([], "The items of her weight estimate.", max_length=5_000)
    weights: WeightsTable | None = None
    keel: KeelTable | None = None
    rudder: RudderTable | None = None
    propeller: PropellerTable = PropellerTable()
    rig: RigTable = RigTable()
    deckhouse: DeckhouseTable | None = None
    opening: list[OpeningTable] = key([], "Where water would come in as she heels.", max_length=200)
    crew: CrewTable = CrewTable()

    # Her surroundings
    water: WaterTable = WaterTable()
    wind: WindTable = WindTable()
    sea: list[SeaTable] = key([], "Seas, for `meltemi seastate` and for `wind.sea`.", max_length=50)

    # The analyses
    hydrostatics: HydrostaticsTable = HydrostaticsTable()
    stability: StabilityTable = StabilityTable()
    resistance: ResistanceTable = ResistanceTable()
    sailing: SailingTable = SailingTable()
    waves: WavesTable = WavesTable()
    point: list[PointTable] = key([], "Places aboard at which motions are judged.", max_length=30)
    seastate: SeastateTable = SeastateTable()
    seaway: SeawayTable = SeawayTable()
    sailed: SailedTable | None = None
    redesign: RedesignTable = RedesignTable()
    study: StudyTable | None = None

    @field_validator("format")
    @classmethod
    def _known_format(cls, number: int) -> int:
        if number != CASE_FORMAT:
            raise InputError(f"This version of Meltemi reads format {CASE_FORMAT}, not {number}.", "format")
        return number
