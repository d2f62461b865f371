import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.failure
def test_each_failure_in_the_manual_has_a_test_and_each_mark_names_one():
    named = re.findall(r"^\| `([a-z-]+)` \|", (ROOT / "docs" / "failures.md").read_text(), re.M)
    sources = (path.read_text() for path in (ROOT / "tests").rglob("test_*.py"))
    marks = (mark for source in sources for mark in re.findall(r"mark\.failure\(([^)]*)\)", source))
    assert {name for mark in marks for name in re.findall(r'"([a-z-]+)"', mark)} == set(named)
    assert len(named) == 26
