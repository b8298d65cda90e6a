"""Connections to the store, and the check that it is fit for use."""

import logging
from importlib.resources import files
from typing import Any

import redis
import redis.asyncio
import redis.asyncio.retry
import redis.retry
from redis.backoff import NoBackoff

from worker.errors import StartupError

logger = logging.getLogger(__name__)

JOBS_SCRIPT = files(__package__).joinpath("jobs.lua").read_text(encoding="utf-8")
TIMEOUT_S = 5.0
OLDEST_REDIS = 7  # for scripts that may run when the store is full

# One retry replaces a connection that a restart of the store has left stale.
_STALE = (redis.ConnectionError,)


def _options(timeout_s: float) -> dict[str, Any]:
    return {"socket_timeout": timeout_s, "socket_connect_timeout": min(timeout_s, TIMEOUT_S), "protocol": 2}


def connect(url: str, timeout_s: float = TIMEOUT_S) -> redis.Redis:
    return redis.Redis.from_url(url, retry=redis.retry.Retry(NoBackoff(), 1, _STALE), **_options(timeout_s))


def connect_async(url: str) -> redis.asyncio.Redis:
    retry = redis.asyncio.retry.Retry(NoBackoff(), 1, _STALE)
    pool = redis.asyncio.BlockingConnectionPool.from_url(
        url, max_connections=64, timeout=TIMEOUT_S, retry=retry, **_options(TIMEOUT_S)
    )
    return redis.asyncio.Redis.from_pool(pool)


def require_fit_store(url: str) -> None:
    """Refuses what waiting cannot cure. A store that is merely away is waited for later."""
    try:
        with connect(url) as store:
            facts = store.info()
    except redis.AuthenticationError:
        raise StartupError("The store refused the user name or password in the Redis URL.") from None
    except TypeError:
        raise StartupError("The Redis URL has an option that is not known.") from None
    except redis.RedisError:
        return
    version = str(facts.get("redis_version", OLDEST_REDIS))
    if int(version.partition(".")[0]) < OLDEST_REDIS:
        raise StartupError(
            f"The store is Redis {version}; ecfem needs Redis {OLDEST_REDIS} or later, or Valkey."
        )
    if facts.get("cluster_enabled"):
        raise StartupError("The store is a Redis cluster; ecfem needs a single server.")
    if facts.get("maxmemory") and facts.get("maxmemory_policy") != "noeviction":
        logger.warning("The store may evict jobs when it is full; set maxmemory-policy to noeviction.")
    if not facts.get("aof_enabled"):
        logger.warning("The store will lose recent jobs if it restarts; set appendonly to yes.")
