"""Read a request's body, query and headers. The solver's own models do the validation."""

import re
from collections import Counter
from typing import TypeVar

from anyio import CapacityLimiter, to_thread
from fastapi import Request

import solver
from service.api.backend import backend_of
from service.decoding import read_json
from solver import FanQuery, GammaQuery, GammaStudy, ProbeRequest, Problem, Study
from solver.errors import InputError, shown
from worker.errors import ServiceError
from worker.settings import MIB

Body = TypeVar("Body", Problem, Study, ProbeRequest, FanQuery, GammaStudy)

LONGEST_KEY = 255
_WAIT = re.compile(r'(?:^|[,;])\s*wait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)"?\s*(?:$|[,;])', re.IGNORECASE)
# Parsed JSON takes many times the room of its text, so only a few bodies are parsed at once.
_PARSERS = CapacityLimiter(4)


async def read_body(request: Request, model: type[Body]) -> Body:
    """JSON, whatever the Content-Type says: `curl -d` calls it a form."""
    settings = backend_of(request).settings
    raw = await _bytes(request, settings.max_body_mb)

    def validate() -> Body:
        body = model.model_validate(read_json(raw))
        solver.check(body, settings)
        return body

    return await to_thread.run_sync(validate, limiter=_PARSERS)


async def _bytes(request: Request, limit_mb: float) -> bytes:
    too_large = ServiceError.of(
        413, "body-too-large", f"The body is larger than the limit of {limit_mb:g} MiB."
    )
    if int(request.headers.get("content-length", 0)) > limit_mb * MIB:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > limit_mb * MIB:
            raise too_large
    return bytes(body)


def read_gamma_query(request: Request) -> GammaQuery:
    parameters = request.query_params
    for name, count in Counter(name for name, _ in parameters.multi_items()).items():
        if count > 1 and name in GammaQuery.model_fields:
            raise InputError(f"/{name}", f"Got {shown(parameters.getlist(name))}; give it once.")
    return GammaQuery.model_validate(dict(parameters))


def preferred_wait(request: Request, default: float = 0) -> float:
    """Seconds, from `Prefer: wait=N`. RFC 7240 has a preference that is not understood ignored."""
    found = _WAIT.search(",".join(request.headers.getlist("prefer")))
    return min(float(found[1]) if found else default, backend_of(request).settings.max_wait_s)


def idempotency_key(request: Request) -> str | None:
    key = request.headers.get("idempotency-key", "")
    if len(key) > LONGEST_KEY:
        raise InputError("", f"The Idempotency-Key has {len(key)} characters; give at most {LONGEST_KEY}.")
    return key or None
