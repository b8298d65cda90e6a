"""The store's keys and formats, the γ* cache, the queue, the tasks and the worker processes."""

__all__: list[str] = []  # nothing here is public Python API
