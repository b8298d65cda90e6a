"""The store's keys and formats, the γ* cache, the queue, the tasks and the worker processes."""
