"""Exit statuses, beside 0 for success."""

FAILED = 1
BAD_INPUT = 2
NOT_CONVERGED = 3
INTERRUPTED = 130
