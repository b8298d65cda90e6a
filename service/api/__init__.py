"""The HTTP API. It validates, queues and reports; every computation is a worker's."""
