"""The workers' side of the store: claim a job, keep it, end it or hand it back."""

from typing import Any, NamedTuple

import redis

from worker.errors import Failure
from worker.settings import MIB, Settings
from worker.store import keys
from worker.store.connection import JOBS_SCRIPT
from worker.store.records import JobRecord

CHUNK_BYTES = MIB  # small enough that no command holds up the store
UPLOAD_TTL_S = 600


class Claim(NamedTuple):
    """One attempt at a job."""

    job_id: str
    token: str


class Claims:
    """Every method may be repeated after a lost reply. See jobs.lua."""

    def __init__(self, store: redis.Redis, settings: Settings) -> None:
        self.store = store
        self._settings = settings
        self._script = store.register_script(JOBS_SCRIPT)

    def _run(self, operation: str, *arguments: str | float) -> Any:
        return self._script(args=[operation, *arguments])

    def claim(self, claim: Claim) -> JobRecord | None:
        """None when the job has ended, or another attempt has it."""
        flat = self._run("claim", *claim, self._settings.lease_s)
        return JobRecord.from_reply(zip(flat[::2], flat[1::2], strict=True)) if flat else None

    def renew(self, claim: Claim, progress: float, message: str) -> bool:
        return bool(self._run("renew", *claim, self._settings.lease_s, progress, message))

    def succeed(self, claim: Claim, result: str, blob_bytes: int | None = None) -> bool:
        return bool(self._run("succeed", *claim, result, *([] if blob_bytes is None else [blob_bytes])))

    def fail(self, claim: Claim, failure: Failure) -> bool:
        return bool(self._run("fail", *claim, failure.as_json()))

    def release(self, claim: Claim, crash: Failure | None = None) -> str | None:
        """Puts the job back, and returns its new status. A `crash` counts against its attempts."""
        status = self._run(
            "release", *claim, self._settings.max_attempts, *([crash.as_json()] if crash else [])
        )
        return status.decode() if status else None

    def release_expired(self, crash: Failure) -> dict[str, str]:
        """The new status of each job whose lease has run out."""
        flat = [
            item.decode()
            for item in self._run("release_expired", self._settings.max_attempts, crash.as_json())
        ]
        return dict(zip(flat[::2], flat[1::2], strict=True))

    def restore_lost(self, queue: str) -> None:
        self._run("restore_lost", queue)

    def announce(self, queue: str, workers: list[str], *, alive: bool = True) -> None:
        self._run("announce", queue, self._settings.lease_s if alive else 0, *workers)

    def lock(self, key: str, claim: Claim) -> bool:
        return bool(self._run("lock", key, *claim, int(self._settings.max_job_s) + 60))

    def upload(self, claim: Claim, blob: bytes) -> bool:
        """False when the store has no room for it."""
        key, view = keys.upload(claim.token), memoryview(blob)
        try:
            for index, start in enumerate(range(0, len(blob), CHUNK_BYTES)):
                with self.store.pipeline() as step:
                    # Trimming first makes a repeated step, or a repeated upload, write each chunk once.
                    if index:
                        step.ltrim(key, 0, index - 1)
                    else:
                        step.unlink(key)
                    step.rpush(key, view[start : start + CHUNK_BYTES])
                    step.expire(key, UPLOAD_TTL_S)
                    step.execute()
        except redis.OutOfMemoryError:
            self.store.unlink(key)
            return False
        return True

    def read(self, job_id: str) -> JobRecord | None:
        fields: Any = self.store.hgetall(keys.job(job_id))
        return JobRecord.from_reply(fields.items()) if fields else None

    def read_blob(self, job_id: str) -> bytes | None:
        key = keys.blob(job_id)
        chunks: list[Any] = [self.store.lindex(key, index) for index in range(self.store.llen(key))]
        return b"".join(chunks) if chunks and all(chunks) else None
