import re
from pathlib import Path

from gacc import obligations
from gacc.tasks import every_minute
from office.models import Alert
from tests.helpers import change, fire, words

GUIDE = Path(__file__).parents[2] / "docs" / "contributing.md"


def test_the_manuals_new_deadline_is_shown_rings_and_ends(evening, desk, monkeypatch):
    example = {}
    exec(re.search(r"```python\n(.*?)```", GUIDE.read_text(), re.S)[1], example)
    monkeypatch.setattr(obligations, "PROVIDERS", [*obligations.PROVIDERS, example["size_up_obligations"]])
    juniper = fire()
    for address in ("/", "/wall/", "/hand-over/"):
        assert "30 min 1740 MDT Size-up, Juniper" in words(desk.get(address))
    assert desk.get(f"/incidents/{juniper.pk}/size/").status_code == 200
    every_minute()
    assert Alert.objects.get(kind="size_up").stage == "due_soon"
    change(juniper, acres=1)
    assert "Size-up" not in words(desk.get("/"))
