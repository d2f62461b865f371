"""Benchmarks, each beside a floor measured in the same run. See docs/benchmarks.md."""
