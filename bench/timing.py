import time
from collections.abc import Callable, Mapping
from statistics import median
from typing import Any

from django.db import connection, reset_queries
from django.test.utils import CaptureQueriesContext

PAGE_ROUNDS = 30


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def time_pages(pages: Mapping[str, Callable[[], Any]]) -> dict[str, int]:
    """Print each one's median time, and give back its number of queries."""
    counts = {}
    for label, fetch in pages.items():
        reset_queries()
        with CaptureQueriesContext(connection) as queries:
            status = fetch().status_code
        if status >= 400:
            raise SystemExit(f"{label} answered {status}.")
        counts[label] = len(queries)
        took = median(seconds(fetch) for _ in range(PAGE_ROUNDS))
        print(f"  {label:<24}{took * 1000:7.1f} ms {counts[label]:3} queries  HTTP {status}")
    return counts
