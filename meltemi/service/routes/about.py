"""What the service is and how it is doing."""

from fastapi import APIRouter, Response

from meltemi.base import limits
from meltemi.base.catalogue import ANALYSES
from meltemi.base.version import __version__
from meltemi.service.context import Running
from meltemi.service.records import About, Health

router = APIRouter(tags=["service"])


@router.get("/health", responses={503: {"model": Health, "description": "There is no worker."}})
def health(service: Running, response: Response) -> Health:
    """Say whether workers are there. It needs no token, and is also at /health."""
    queued, running = service.store.jobs.unfinished_counts()
    workers = service.pool.present
    response.status_code = 200 if workers else 503
    return Health(status="ok" if workers else "no workers", workers=workers, queued=queued, running=running)


@router.get("/about")
def about() -> About:
    """Give the version, the analyses, the export formats and the limits."""
    from meltemi.formats.polars import FORMATS

    return About(
        version=__version__,
        analyses={name: entry.summary for name, entry in ANALYSES.items()},
        exports={name: each.description for name, each in FORMATS.items()},
        limits={
            name.lower(): value
            for name, value in vars(limits).items()
            if name.isupper() and name != "MEGABYTE"
        },
    )
