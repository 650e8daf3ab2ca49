"""Submitting analyses, following them and fetching what they made."""

import asyncio
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from meltemi.service import downloads, tasks
from meltemi.service.context import Running, Service
from meltemi.service.records import ComparisonRequest, Job, JobRequest, State
from meltemi.service.store import Store
from meltemi.service.store.jobs import Order
from meltemi.service.submissions import (
    analysis_order,
    comparison_order,
    open_case,
    result_source,
    upload_source,
)

router = APIRouter(tags=["jobs"])

_Wait = Annotated[
    float, Query(ge=0.0, le=600.0, description="Seconds to wait for the job to end before answering.")
]
_ENDED: dict[int | str, dict[str, Any]] = {200: {"model": Job, "description": "The job has ended already."}}


async def _submit(
    service: Service, order: Order, name: str, yacht: str | None, wait: float, response: Response
) -> Job:
    job = await service.jobs.submit(order, name, yacht)
    if wait:
        job = await service.jobs.get(job.id, wait)
    response.status_code = 202 if job.state in ("queued", "running") else 200
    response.headers["Location"] = f"/api/v1/jobs/{job.id}"
    return job


@router.post("/jobs", status_code=202, responses=_ENDED)
async def submit_job(request: JobRequest, service: Running, response: Response, wait: _Wait = 0.0) -> Job:
    """Queue an analysis. A request identical to a finished or unfinished one is answered with that job."""
    order, name = await asyncio.to_thread(analysis_order, service.store, request)
    return await _submit(service, order, name, request.yacht, wait, response)


@router.post("/comparisons", status_code=202, responses=_ENDED)
async def compare_polars(
    request: ComparisonRequest, service: Running, response: Response, wait: _Wait = 0.0
) -> Job:
    """Queue `meltemi compare` as a job."""
    order, name = await asyncio.to_thread(comparison_order, service.store, request)
    return await _submit(service, order, name, request.yacht, wait, response)


@router.get("/jobs")
def list_jobs(
    service: Running,
    yacht: str | None = None,
    state: State | None = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> list[Job]:
    """List jobs, the newest first."""
    return [service.jobs.with_progress(job) for job in service.store.jobs.find(yacht, state, limit, offset)]


@router.get("/jobs/{job}")
async def get_job(job: str, service: Running, wait: _Wait = 0.0) -> Job:
    """Give a job's state, progress and files."""
    return await service.jobs.get(job, wait)


@router.post("/jobs/{job}/cancel")
async def cancel_job(job: str, service: Running) -> Job:
    """Stop a queued or running job. One that has ended is left as it is."""
    await service.jobs.cancel(job)
    return await service.jobs.get(job)


@router.delete("/jobs/{job}", status_code=204)
async def delete_job(job: str, service: Running) -> None:
    """Delete a job and its files, stopping it first if need be."""
    await service.jobs.cancel(job)
    await asyncio.to_thread(service.store.jobs.delete, job)


@router.get("/jobs/{job}/files/{name}", response_class=Response, responses=downloads.ANY_FILE)
def get_job_file(job: str, name: str, service: Running) -> Response:
    """Return one of the job's `files`. They have the names that the command line gives them."""
    return downloads.result_file(service.store.jobs.result_path(job, name))


@router.get("/jobs/{job}/values", response_model=dict[str, Any])
async def get_job_values(job: str, service: Running) -> Response:
    """Return the netCDF file as JSON: `variables` (each with `dims`, `values`, `units`), `estimates`, `warnings`."""
    result = await asyncio.to_thread(result_source, service.store, job)
    values = await service.pool.quickly(partial(tasks.result_values, result))
    return Response(values, media_type="application/json")


@router.get("/jobs/{job}/report.pdf", response_class=Response, responses=downloads.ANY_FILE)
async def get_job_pdf(job: str, service: Running) -> Response:
    """Return the job's report on A4. It is set when first asked for, and is among the job's `files` from then on."""
    store, found = service.store, await service.jobs.get(job)
    name = f"{found.analysis}.pdf"
    if name in found.files:
        data = await asyncio.to_thread(lambda: store.jobs.result_path(job, name).read_bytes())
    else:
        data = await service.pool.quickly(await asyncio.to_thread(_typesetting, store, found))
        if found.state == "done":  # until then the job itself is writing its list of files
            await asyncio.to_thread(store.jobs.add_results, job, {name: data}, ())
    return downloads.attachment(f"{downloads.file_stem(found.name)}-{name}", data)


def _typesetting(store: Store, job: Job) -> Callable[[tasks.Tell], bytes]:
    order, result = store.jobs.order(job.id), result_source(store, job.id)
    if job.analysis == "compare":
        polars = [(upload_source(store, each["upload"]), each["options"]) for each in order.tables["polars"]]
        return partial(tasks.typeset_comparison, polars)
    return partial(tasks.typeset, job.analysis, open_case(store, order.tables, order.uploads)[0], result)


@router.get("/jobs/{job}/archive.zip", response_class=Response, responses=downloads.ANY_FILE)
def get_job_archive(job: str, service: Running) -> Response:
    """Return all of the job's files, with the case that it ran and that case's files."""
    found = service.store.jobs.get(job)
    name = f"{downloads.file_stem(found.name)}-{found.analysis}.zip"
    return downloads.archive(name, job_contents(service.store, found))


def job_contents(store: Store, job: Job) -> dict[str, bytes | Path]:
    files: dict[str, bytes | Path] = {}
    if job.analysis != "compare":
        order = store.jobs.order(job.id)
        files |= open_case(store, order.tables, order.uploads)[0].bundle("case.toml")
    return files | {name: store.jobs.result_path(job.id, name) for name in job.files}
