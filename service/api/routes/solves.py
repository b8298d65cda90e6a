"""The routes that create a long job."""

from fastapi import APIRouter, Request, Response

from service.api.backend import backend_of
from service.api.documents import job_response
from service.api.inputs import idempotency_key, preferred_wait, read_body
from service.api.outcomes import finished
from service.api.specification import IDEMPOTENCY_KEY, JOB_REPLIES, PREFER, body, refusals
from solver import GammaStudy, Problem, Study
from worker.store.records import Kind

router = APIRouter(tags=["Solves and studies"], responses=JOB_REPLIES | refusals(413, 422, 429, 503))

_SOLVES = {
    "The L-shape": {"angle": "3*pi/2", "degree": 2, "rhs": "1", "correction": "layer"},
    "Torsion of a T-section, to eight digits": {
        "polygon": [[1, 0], [2, 0], [2, 2], [3, 2], [3, 3], [0, 3], [0, 2], [1, 2]],
        "rhs": 2,
        "tolerance": 1e-8,
        "points": [[1.5, 2.3]],
    },
    "A square coaxial line": {
        "polygon": [[-2, -2], [2, -2], [2, 2], [-2, 2]],
        "holes": [[[-1, -1], [1, -1], [1, 1], [-1, 1]]],
        "boundary": [{"hole": 0, "dirichlet": 1}],
    },
}
_STUDIES = {
    "Rates against a known solution": {
        "angle": "270deg",
        "degree": 2,
        "exact": "r^(2/3)*sin(2*theta/3)",
        "levels": [3, 4, 5, 6],
    },
}
_GAMMA_STUDIES = {"Newton's method on each level": {"angle": "270deg", "degree": 2, "levels": [3, 4, 5, 6]}}


async def _create(request: Request, kind: Kind, order: Problem | Study | GammaStudy) -> Response:
    backend = backend_of(request)
    text = order.model_dump_json(exclude_unset=True)
    job_id = await backend.jobs.submit(kind, text, idempotency_key=idempotency_key(request))
    return job_response(await finished(backend, job_id, preferred_wait(request)))


@router.post("/v1/solves", openapi_extra=body(Problem, _SOLVES, PREFER, IDEMPOTENCY_KEY))
async def create_solve(request: Request) -> Response:
    """Solve one problem, at a level or to a tolerance."""
    return await _create(request, "solve", await read_body(request, Problem))


@router.post("/v1/studies", openapi_extra=body(Study, _STUDIES, PREFER, IDEMPOTENCY_KEY))
async def create_study(request: Request) -> Response:
    """Solve a problem on consecutive levels, and report the observed rates."""
    return await _create(request, "study", await read_body(request, Study))


@router.post("/v1/gamma/studies", openapi_extra=body(GammaStudy, _GAMMA_STUDIES, PREFER, IDEMPOTENCY_KEY))
async def create_gamma_study(request: Request) -> Response:
    """Find γ_h on each level of the paper's mesh, and fit its limit."""
    return await _create(request, "gamma-study", await read_body(request, GammaStudy))
