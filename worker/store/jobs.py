"""The API's side of the store: submit, read and dismiss jobs."""

import hashlib
import logging
import secrets
from collections.abc import AsyncIterator
from typing import Any

import redis.asyncio

from solver.errors import InputError
from worker.errors import ServiceError
from worker.settings import Settings
from worker.store import keys
from worker.store.connection import JOBS_SCRIPT
from worker.store.records import FORMAT, QUEUE_OF, JobRecord, JobState, Kind

logger = logging.getLogger(__name__)

# Solves are refused early. The rest of the store's memory is for those already accepted, and for
# looking at their solutions.
MEMORY_SHARE_FOR_SOLVES = 0.8
PASSING_KINDS = ("probes", "export")  # run for one request, and never shown as jobs
PASSING_TTL_S = 600

_STATE_FIELDS = list(JobState.model_fields)


def _alias(purpose: str, name: str) -> str:
    return keys.alias(f"{purpose}:{hashlib.sha256(name.encode()).hexdigest()}")


def _unknown() -> ServiceError:
    return ServiceError.of(404, "job-not-found", "No job has this id; it may have expired or been discarded.")


class Jobs:
    def __init__(self, store: redis.asyncio.Redis, settings: Settings) -> None:
        self._store = store
        self._settings = settings
        self._script = store.register_script(JOBS_SCRIPT)

    async def submit(
        self, kind: Kind, request: str, *, idempotency_key: str | None = None, shared_as: str | None = None
    ) -> str:
        """The job's id. Callers that give the same `shared_as` share one job, unless it has failed."""
        settings, queue = self._settings, QUEUE_OF[kind]
        keep_s = min(settings.result_ttl_s, PASSING_TTL_S) if kind in PASSING_KINDS else settings.result_ttl_s
        share = MEMORY_SHARE_FOR_SOLVES if queue == "solves" else 1
        arguments: list[str | float] = [secrets.token_hex(16), FORMAT, kind, queue, request]
        arguments += [keep_s, settings.max_queue_length, share]
        if idempotency_key:
            arguments += [_alias("replay", idempotency_key), "replay"]
        elif shared_as:
            arguments += [_alias("share", shared_as), "share"]
        outcome, job_id = (item.decode() for item in await self._script(args=["accept", *arguments]))
        match outcome:
            case "conflict":
                detail = "This Idempotency-Key came with another request before; use a new key for this one."
                raise InputError("", detail, code="idempotency-key-reused")
            case "queue-full":
                detail = (
                    f"{settings.max_queue_length} jobs are waiting, which is the limit; try again shortly."
                )
                raise ServiceError.of(429, outcome, detail)
            case "store-full":
                detail = "The store is full; discard finished jobs with DELETE, or wait until they expire."
                raise ServiceError.of(503, outcome, detail)
            case "created" if kind not in PASSING_KINDS:
                logger.info("job %s accepted: %s", job_id, kind)
        return str(job_id)

    async def state(self, job_id: str) -> JobState:
        values: Any = await self._store.hmget(keys.job(job_id), _STATE_FIELDS)
        if not any(values):
            raise _unknown()
        return JobState.from_hash(dict(zip(_STATE_FIELDS, values, strict=True)))

    async def read(self, job_id: str) -> JobRecord:
        fields: Any = await self._store.hgetall(keys.job(job_id))
        if not fields:
            raise _unknown()
        return JobRecord.from_reply(fields.items())

    async def dismiss(self, job_id: str) -> bool:
        """False when the job had already ended."""
        return bool(await self._script(args=["dismiss", job_id]))

    async def discard(self, job_id: str) -> None:
        await self._script(args=["discard", job_id])

    async def discard_shared(self, name: str) -> None:
        job_id: Any = await self._store.get(_alias("share", name))
        if job_id:
            await self.discard(job_id.decode())

    async def blob(self, job: JobState) -> AsyncIterator[bytes]:
        index, missing = 0, job.blob_bytes or 0
        while missing > 0:
            chunk: Any = await self._store.lindex(keys.blob(job.id), index)
            if chunk is None:
                raise _unknown()
            yield chunk
            index, missing = index + 1, missing - len(chunk)
