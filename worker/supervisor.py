"""The parent of all workers on one machine. It has one thread, so that it can fork at any time."""

import gc
import logging
import signal
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

import redis

import solver
from worker import failures
from worker.errors import StartupError
from worker.gamma_cache import warm_cache
from worker.processes import STOP_SIGNALS, Daemon
from worker.settings import Settings
from worker.slot import Slot
from worker.store.claims import Claims
from worker.store.connection import connect, require_fit_store
from worker.store.records import QUEUES

logger = logging.getLogger(__name__)

TICK_S = 0.1
SWEEPS_PER_LEASE = 5
STORE_TIMEOUT_S = 2.0

# The queues of each worker, most urgent first. Two more workers stand beside the solvers, so that γ*
# and probes never wait behind solves or exports. Each has two queues: with one, RQ would use a
# command that a full store refuses.
SOLVER_QUEUES = ("solves", "gamma")
OTHER_WORKERS = (("probes", "gamma"), ("exports", "probes"))


def warm_up() -> None:
    """Does once, before any fork, what each worker would otherwise do on its first job."""
    solver.warm_up()
    solver.gamma_table()
    gc.freeze()  # the collector would touch, and so copy, every inherited page


def run_workers(settings: Settings) -> None:
    """`ecfem worker`: workers for a store that runs elsewhere."""
    if settings.redis_url is None:
        raise StartupError("Workers need the store's address; give --redis-url or set ECFEM_REDIS_URL.")
    if settings.workers == 0:
        raise StartupError("With 0 workers there is nothing to run; give --workers 1 or more.")
    url = settings.redis_url.get_secret_value()
    require_fit_store(url)
    warm_up()
    supervisor = Supervisor(url, settings)
    logger.info("Working with %d workers. Ctrl-C stops.", settings.workers)
    supervisor.run()


class Supervisor:
    def __init__(
        self,
        url: str,
        settings: Settings,
        daemons: Sequence[Daemon] = (),
        on_fork: Callable[[], None] = lambda: None,
    ) -> None:
        """It keeps the `daemons` alive too. Each new worker first calls `on_fork`."""
        self._settings = settings
        self._daemons = daemons
        self._claims = Claims(connect(url, STORE_TIMEOUT_S), settings)
        self._stop_requests = 0
        self._store_since: float | None = None  # None while it is away
        self._store_was_missed = False
        self._next_sweep = 0.0
        for number in STOP_SIGNALS:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, self._note_stop_request)
        lanes = [SOLVER_QUEUES] * settings.workers + list(OTHER_WORKERS) if settings.workers else []
        self._slots = [Slot(queues, url, settings, on_fork) for queues in lanes]

    def run(self) -> None:
        """Until a stop signal. Running jobs then get the grace period, which a second signal cuts short."""
        try:
            while not self._stop_requests:
                for daemon in self._daemons:
                    daemon.revive()
                self._tick()
                time.sleep(TICK_S)
            self._drain()
        finally:
            for slot in self._slots:
                slot.stop()
            self._next_sweep = 0
            self._tick()

    def _note_stop_request(self, *_: object) -> None:
        self._stop_requests += 1

    def _drain(self) -> None:
        deadline = time.monotonic() + self._settings.shutdown_grace_s
        for slot in self._slots:
            slot.ask_to_stop()
        logger.info("Stopping.")
        while any(slot.is_alive for slot in self._slots) and time.monotonic() < deadline:
            if self._stop_requests > 1:
                return
            self._tick()
            time.sleep(TICK_S / 5)

    def _tick(self) -> None:
        for slot in self._slots:
            with suppress(BlockingIOError):  # the system has no process to spare; the next tick tries again
                slot.watch()
        try:
            for slot in self._slots:
                slot.synchronise(self._claims)
            if time.monotonic() >= self._next_sweep:
                self._sweep()
                self._next_sweep = time.monotonic() + self._settings.lease_s / SWEEPS_PER_LEASE
        except redis.RedisError as error:
            if not self._store_was_missed:
                logger.warning("The store does not answer, and is waited for: %s", error)
            self._store_since, self._store_was_missed = None, True

    def _sweep(self) -> None:
        """Announces our workers, and rescues the jobs of anyone's dead ones."""
        for queue in QUEUES:
            for alive in (True, False):
                if names := [s.name for s in self._slots if queue in s.queues and s.is_alive == alive]:
                    self._claims.announce(queue, names, alive=alive)
            self._claims.restore_lost(queue)
        if self._store_since is None:
            warm_cache(self._claims.store, self._settings)
            if self._store_was_missed:
                logger.info("The store is back.")
            self._store_since, self._store_was_missed = time.monotonic(), False
        # Nobody could renew a lease while the store was away, so the living get time to do it.
        if time.monotonic() - self._store_since > self._settings.lease_s / 2:
            crash = failures.crashed(self._settings, "fell silent")
            for job_id, status in self._claims.release_expired(crash).items():
                logger.warning("job %s lost its worker, and is now %s", job_id, status)
