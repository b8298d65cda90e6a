"""Hypothesis settings that give the same examples on every run, however busy the machine is."""

from hypothesis import HealthCheck, settings


def repeatable(examples: int) -> settings:
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )
