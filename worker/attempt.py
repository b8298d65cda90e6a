"""One attempt at a job, inside a worker process: claim it, run its task, store how it ended."""

import logging
import secrets
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar

import redis

from solver.errors import InputError
from solver.problem.results import Notice, Result
from worker import failures
from worker.errors import Failure, ServiceError
from worker.gamma_cache import GammaCache
from worker.reports import Report
from worker.settings import Settings
from worker.store.claims import Claim, Claims
from worker.store.records import JobRecord
from worker.tasks import TASKS, Context, Outcome

logger = logging.getLogger(__name__)

T = TypeVar("T")
RETRY_S = 0.2

_NOT_KEPT = Notice(
    code="solution-not-kept",
    detail="The store had no room for the solution, so this job has no probes or downloads.",
)


def run_job(job_id: str, claims: Claims, settings: Settings, supervisor: Connection) -> None:
    # The supervisor hears of the claim first, so that it can undo it whenever this process dies.
    claim = Claim(job_id, secrets.token_hex(8))
    Report("claiming", claim).send(supervisor)
    try:
        if job := _patiently(lambda: claims.claim(claim)):
            _Attempt(job, claim, claims, settings, supervisor).run()
    except ServiceError as error:  # the record cannot be read
        failure = error.failure
        _patiently(lambda: claims.fail(claim, failure))
    Report("idle").send(supervisor)


def _patiently(action: Callable[[], T]) -> T:
    """Waits for as long as the store is away."""
    while True:
        try:
            return action()
        except redis.RedisError as error:
            logger.debug("Waiting for the store: %s", error)
            time.sleep(RETRY_S)


class _Attempt:
    def __init__(
        self, job: JobRecord, claim: Claim, claims: Claims, settings: Settings, supervisor: Connection
    ) -> None:
        self._job = job
        self._claim = claim
        self._claims = claims
        self._settings = settings
        self._supervisor = supervisor
        self._report = Report("working", claim, time.monotonic())
        self._gammas = GammaCache(claims, claim, settings)

    def run(self) -> None:
        job = self._job
        level = logging.DEBUG if job.kind == "probes" else logging.INFO
        self._report.send(self._supervisor)
        logger.log(level, "job %s started: %s, attempt %d", job.id, job.kind, job.attempts)
        outcome = self._perform()
        self._report._replace(phase="saving").send(self._supervisor)
        self._gammas.record_lookups()
        ending = _patiently(lambda: self._save(outcome)) or "dropped, as it was no longer this worker's,"
        logger.log(level, "job %s %s after %.3f s", job.id, ending, time.monotonic() - self._report.since)

    def _progress(self, percent: float, message: str) -> None:
        percent = min(100.0, max(self._report.progress, round(float(percent), 1)))
        self._report = self._report._replace(progress=percent, message=message)
        self._report.send(self._supervisor)

    def _perform(self) -> Outcome | Failure:
        context = Context(self._settings, self._claims, self._gammas, self._progress)
        try:
            return _patiently(lambda: TASKS[self._job.kind](self._job.request, context))
        except InputError as error:
            return Failure.of_input(error)
        except ServiceError as error:
            return error.failure
        except MemoryError:
            return failures.out_of_memory(self._settings)
        except Exception:
            logger.exception("job %s met a fault", self._job.id)
            return failures.internal_error(self._job.id)

    def _save(self, outcome: Outcome | Failure) -> str | None:
        """How the job ended, for the log; None if the claim was lost meanwhile."""
        if isinstance(outcome, Failure):
            return f"failed ({outcome.code})" if self._claims.fail(self._claim, outcome) else None
        result, blob = outcome
        if blob is not None and not self._claims.upload(self._claim, blob):
            if not isinstance(result, Result):
                return self._save(Failure.of(503, "store-full", "The store has no room for this file."))
            result, blob = result.model_copy(update={"warnings": [*result.warnings, _NOT_KEPT]}), None
        saved = self._claims.succeed(self._claim, result.model_dump_json(), len(blob) if blob else None)
        return "successful" if saved else None
