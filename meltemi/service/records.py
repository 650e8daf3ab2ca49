"""What the API takes and gives. These names are permanent: add to them, but never rename or remove one."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from meltemi.base import limits
from meltemi.base.catalogue import ANALYSES

if TYPE_CHECKING:
    Analysis = str
else:
    Analysis = Literal[tuple(ANALYSES)]
State = Literal["queued", "running", "done", "failed", "cancelled"]
Id = Annotated[str, Field(pattern=r"^[0-9a-f]{16}$")]

_EXAMPLE = {"name": "Example", "hull": {"series": "fin-keel", "lwl": 10.0}}


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Problem(BaseModel):
    """Why a request was refused or a job failed."""

    message: str
    field: str | None = Field(
        None, description="The request's field or the case's dotted key at fault, if one is."
    )


class CaseRequest(Request):
    """A case and the uploads that it names."""

    case: dict[str, Any] | str = Field(
        description="The case's tables, or its TOML text.", examples=[_EXAMPLE]
    )
    files: dict[str, Id] = Field(
        {},
        description="The upload for each file name in the case. Needed only if no upload, or several, has the name.",
    )


class CheckedCase(BaseModel):
    """A valid case, and the upload behind each file name in it."""

    case: dict[str, Any]
    files: dict[str, str]


class YachtChange(CaseRequest):
    revision: int | None = Field(
        None, description="The revision that was edited; a newer one is then not overwritten."
    )


class JobRequest(Request):
    """An analysis of a case, of a saved yacht, or of a case to be listed with a saved yacht."""

    analysis: Analysis
    yacht: Id | None = None
    case: dict[str, Any] | str | None = Field(None, description="Tables or TOML text.", examples=[_EXAMPLE])
    files: dict[str, Id] = Field({}, description="The upload for each file name in the case.")
    set: dict[str, Any] = Field({}, description="Dotted keys to change, as by --set; null removes a key.")
    report: bool = Field(True, description="False leaves out the report and pictures, which take longest.")


class ComparedPolar(Request):
    """A finished polar job or an uploaded polar file."""

    job: Id | None = None
    upload: Id | None = None
    options: dict[str, Any] = Field(
        {}, description="What settles an ambiguous file: wind_unit, speed_unit, tack..."
    )


class ComparisonRequest(Request):
    polars: list[ComparedPolar] = Field(
        min_length=2, max_length=limits.COMPARED_POLARS, description="The first is the base."
    )
    yacht: Id | None = Field(None, description="A saved yacht with which to list the job.")


class Upload(BaseModel):
    id: str
    name: str
    size: int = Field(description="In bytes.")
    sha256: str
    created: str


class YachtSummary(BaseModel):
    id: str
    name: str
    revision: int
    created: str
    updated: str


class Yacht(YachtSummary, CheckedCase):
    """A saved case."""


class Progress(BaseModel):
    label: str
    done: int
    total: int


class Job(BaseModel):
    id: str
    analysis: Analysis | Literal["compare"]
    name: str
    yacht: str | None
    state: State
    progress: Progress | None = Field(None, description="While it runs.")
    error: Problem | None = Field(description="If it failed.")
    warnings: list[str]
    files: list[str] = Field(description="Those that can be fetched now. The netCDF file comes first.")
    created: str
    started: str | None
    finished: str | None


class Health(BaseModel):
    status: Literal["ok", "no workers"]
    workers: int
    queued: int
    running: int


class About(BaseModel):
    version: str
    analyses: dict[str, str]
    exports: dict[str, str] = Field(description="The formats in which a polar can be fetched.")
    limits: dict[str, int]
