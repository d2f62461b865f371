"""The product beside a floor measured in the same run. See docs/performance.md."""
