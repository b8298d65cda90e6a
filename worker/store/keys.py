"""The store's keys. jobs.lua spells the same ones."""

EVENTS = "ecfem:events"  # channel: the id of a job that changed
RUNNING = "ecfem:running"  # sorted set: job id, by the end of its lease
COUNTERS = "ecfem:counters"  # hash: the running totals behind /metrics


def job(job_id: str) -> str:
    """Hash: a JobRecord."""
    return f"ecfem:job:{job_id}"


def blob(job_id: str) -> str:
    """List of chunks: a solve's solution, or an export's file."""
    return f"ecfem:blob:{job_id}"


def upload(token: str) -> str:
    """List of chunks: a blob that becomes the job's when the attempt with this token succeeds."""
    return f"ecfem:upload:{token}"


def waiting(queue: str) -> str:
    """Sorted set: id of an accepted job, by its creation."""
    return f"ecfem:waiting:{queue}"


def workers(queue: str) -> str:
    """Sorted set: a worker that serves the queue, by the end of its lease."""
    return f"ecfem:workers:{queue}"


def alias(name: str) -> str:
    """String: the id of the job that an idempotency key, or a piece of shared work, stands for."""
    return f"ecfem:alias:{name}"


def gamma(name: str) -> str:
    """String: a StoredGamma."""
    return f"ecfem:gamma:{name}"


def gamma_lock(name: str) -> str:
    """Hash: the job and token of the attempt that is computing this γ*."""
    return f"ecfem:gamma-lock:{name}"
