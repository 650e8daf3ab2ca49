"""`meltemi export`: a polar for routing software, from a job or from an uploaded polar."""

import asyncio
from functools import partial
from pathlib import PurePosixPath
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field

from meltemi.base.source import Source
from meltemi.base.table import suggestion
from meltemi.service import downloads, tasks
from meltemi.service.context import Running, Service
from meltemi.service.refusals import Refusal
from meltemi.service.submissions import polar_source, upload_source

router = APIRouter(tags=["exports"])


class JobOptions(BaseModel):
    tack: Literal["mean", "starboard", "port"] | None = Field(
        None, description="Where the tacks differ in a seaway."
    )
    fill: bool | None = Field(
        None, description="For a router: a speed from calm to gale and from 0 to 180 degrees."
    )
    percent: float | None = Field(
        None, ge=10.0, le=200.0, description="The share of her speeds under sail to take."
    )
    motor_speed: float | None = Field(
        None, gt=0.0, le=50.0, description="Her speed under engine, kn. It fills too."
    )
    motor_below: float | None = Field(
        None, gt=0.0, le=50.0, description="She motors where she would sail at fewer knots than this."
    )
    sails: str | None = Field(None, description="One sail set, by its name in the result's sails_name.")


class FileOptions(JobOptions):
    wind_unit: Literal["kn", "m/s", "km/h", "mph"] | None = None
    speed_unit: Literal["kn", "m/s", "km/h", "mph", "s/nm"] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    sheet: str | None = None
    boat: str | None = Field(None, description="In one of ORC's files: her reference, sail number or name.")


@router.get("/jobs/{job}/exports/{format}", response_class=Response, responses=downloads.ANY_FILE)
async def export_job(
    job: str, format: str, options: Annotated[JobOptions, Query()], service: Running
) -> Response:
    """Return a polar job's result in a format of /about. The header Meltemi-Warnings lists what it could not hold."""
    source = await asyncio.to_thread(polar_source, service.store, job)
    return await _export(service, source, (await service.jobs.get(job)).name, format, options)


@router.get("/uploads/{upload}/exports/{format}", response_class=Response, responses=downloads.ANY_FILE)
async def export_upload(
    upload: str, format: str, options: Annotated[FileOptions, Query()], service: Running
) -> Response:
    """Return an uploaded polar in another format."""
    source = await asyncio.to_thread(upload_source, service.store, upload)
    return await _export(service, source, PurePosixPath(source.name).stem, format, options)


async def _export(
    service: Service, source: Source, name: str, format_name: str, options: BaseModel
) -> Response:
    from meltemi.formats.polars import FORMATS
    from meltemi.formats.polars.reading import conflict_in

    if format_name not in FORMATS:
        raise Refusal(
            404, f"There is no format '{format_name}'. {suggestion(format_name, FORMATS)}", "format"
        )
    chosen = options.model_dump(exclude_none=True)
    if conflict := conflict_in(chosen):
        raise conflict
    task = partial(tasks.export, source, format_name, chosen)
    name = f"{name} {chosen['sails']}" if "sails" in chosen else name
    data, warnings = await service.pool.quickly(task)
    return downloads.attachment(downloads.file_stem(name) + FORMATS[format_name].suffix, data, warnings)
