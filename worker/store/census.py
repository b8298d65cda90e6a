"""What the store holds right now, for /readyz and /metrics."""

from dataclasses import dataclass
from typing import Any

import redis.asyncio

from worker.store import keys
from worker.store.records import QUEUES


@dataclass(frozen=True)
class Census:
    waiting: dict[str, int]  # by queue
    workers: dict[str, int]  # by queue
    running: int
    counters: dict[tuple[str, ...], float]  # by name and labels
    memory_bytes: int
    memory_limit_bytes: int  # 0 for none


async def live_workers(store: redis.asyncio.Redis) -> dict[str, int]:
    """By queue."""
    seconds, microseconds = await store.time()
    async with store.pipeline(transaction=False) as batch:
        for queue in QUEUES:
            batch.zcount(keys.workers(queue), seconds + microseconds / 1e6, "+inf")
        return dict(zip(QUEUES, await batch.execute(), strict=True))


async def take_census(store: redis.asyncio.Redis) -> Census:
    async with store.pipeline(transaction=False) as batch:
        batch.zcard(keys.RUNNING)
        batch.hgetall(keys.COUNTERS)
        batch.info("memory")
        for queue in QUEUES:
            batch.zcard(keys.waiting(queue))
        replies: list[Any] = await batch.execute()
    running, counters, memory, *waiting = replies
    return Census(
        waiting=dict(zip(QUEUES, waiting, strict=True)),
        workers=await live_workers(store),
        running=running,
        counters={tuple(name.decode().split()): float(value) for name, value in counters.items()},
        memory_bytes=memory["used_memory"],
        memory_limit_bytes=memory.get("maxmemory", 0),
    )
