"""The worker process: RQ's SimpleWorker, trimmed to take ids from its queues and run our attempts.

It runs jobs in its own process, which costs nothing per job. Stopping a job is the supervisor's work.
"""

import time
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

import psutil
import redis
from redis.client import Pipeline
from rq import Queue, SimpleWorker
from rq.exceptions import DequeueTimeout
from rq.job import Job
from rq.serializers import JSONSerializer
from rq.worker import WorkerStatus
from rq.worker_registration import clean_worker_registry

from worker.attempt import RETRY_S, run_job
from worker.settings import MIB, Settings
from worker.store.claims import Claims
from worker.store.connection import connect

HEARTBEAT_S = 10
MOST_RETAINED_MB = 1024


class _Worker(SimpleWorker):
    """RQ's registry of workers is kept for `rq info`, but nothing depends on it: a store that is full
    or away must not stop the jobs that were accepted."""

    def __init__(self, url: str, queues: tuple[str, ...], settings: Settings, supervisor: Connection) -> None:
        store = connect(url, timeout_s=2 * HEARTBEAT_S)
        names = [f"ecfem-{queue}" for queue in queues]
        super().__init__(names, connection=store, serializer=JSONSerializer, worker_ttl=HEARTBEAT_S + 15)
        self._claims = Claims(store, settings)
        self._settings = settings
        self._supervisor = supervisor
        self._next_heartbeat = 0.0
        self._process = psutil.Process()
        retained_mb = min(MOST_RETAINED_MB, settings.max_memory_mb // 2)
        self._most_resident_bytes = psutil.Process(self._process.ppid()).memory_info().rss + retained_mb * MIB

    def execute_job(self, job: Job, queue: Queue) -> None:
        """Only the id is used: RQ's own way would import whatever function or callback the store names."""
        self.set_state(WorkerStatus.BUSY)
        run_job(job.id, self._claims, self._settings, self._supervisor)
        self.set_state(WorkerStatus.IDLE)
        # Memory that earlier jobs left behind would count against the next one. A new fork is cheap.
        if self._process.memory_info().rss > self._most_resident_bytes:
            self._stop_requested = True

    def dequeue_job_and_maintain_ttl(
        self, timeout: int | None, max_idle_time: int | None = None
    ) -> tuple[Job, Queue] | None:
        while True:
            self.heartbeat()
            try:
                return Queue.dequeue_any(self.queues, timeout, self.connection, serializer=JSONSerializer)
            except DequeueTimeout:
                pass
            except redis.RedisError:
                time.sleep(RETRY_S)

    def heartbeat(self, timeout: int | None = None, pipeline: Pipeline | None = None) -> None:
        if time.monotonic() >= self._next_heartbeat:
            self._next_heartbeat = time.monotonic() + HEARTBEAT_S
            with suppress(redis.RedisError), self.connection.pipeline() as batch:
                super().heartbeat(int(self._settings.max_job_s) + 60, batch)
                batch.execute()

    def set_state(self, state: str, pipeline: Pipeline | None = None) -> None:
        self._state = state  # RQ's SIGTERM handler reads it; writing it would cost each job two syncs

    def set_shutdown_requested_date(self) -> None:
        """RQ would use the store from a signal handler, in the middle of a job."""

    def request_force_stop(self, signum: int, frame: object) -> None:
        """A service manager and the supervisor may each send SIGTERM; the second must not end the job."""

    def bootstrap(self, *_: object, **__: object) -> None:
        """Starts no pubsub thread, which can hang a stopping worker, and takes no commands from the store."""
        with suppress(redis.RedisError):
            self.register_birth()  # type: ignore[no-untyped-call]
            for queue in self.queues:
                clean_worker_registry(queue)

    def teardown(self) -> None:
        with suppress(redis.RedisError):
            self.register_death()  # type: ignore[no-untyped-call]

    def run_maintenance_tasks(self) -> None:
        """The supervisor sweeps. RQ's sweep would run the failure callbacks of abandoned jobs."""

    def check_for_suspension(self, burst: bool) -> None:
        pass

    def _set_ip_address(self, connection: redis.Redis) -> None:
        self.ip_address = "unknown"  # asking would fail while the store is away


def work(url: str, queues: tuple[str, ...], settings: Settings, supervisor: Connection) -> None:
    """Runs jobs until SIGTERM, which lets the current one finish."""
    with suppress(OSError):  # if the machine runs out of memory, Linux should pick a job, not the store
        Path("/proc/self/oom_score_adj").write_text("500")
    _Worker(url, queues, settings, supervisor).work()
