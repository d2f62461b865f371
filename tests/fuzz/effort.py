"""How hard to look. With no GACC_FUZZ_SEED the run is short and the same each time; `make fuzz` gives a new seed."""

import os

from hypothesis import HealthCheck, seed, settings

SEED = int(os.environ.get("GACC_FUZZ_SEED") or 0)


def tries(short, long):
    return long if SEED else short


def fuzzed(short, long, **options):
    """Goes above `@given`."""
    chosen = settings(max_examples=tries(short, long), suppress_health_check=list(HealthCheck), **options)
    return lambda test: seed(SEED)(chosen(test))
