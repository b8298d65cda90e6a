"""Real servers, stores and workers for tests and benchmarks."""
