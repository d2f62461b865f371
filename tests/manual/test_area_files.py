import re

import pytest
from django.apps import apps

from gacc.admin_site import SECTIONS
from gacc.setup import load_area
from gacc.tasks import every_minute
from office.models import Center, Unit
from tests.helpers import Script, person
from tests.manual.pages import DOCS, blocks

PAGE = "area-files.md"
# The lists that no area file fills, and the fields that come from a table's name or are set only later.
NOT_IN_A_FILE = re.compile(
    r"incidents\..*|office\.(User|ApiToken|OutboxEmail|UnitRequest)|dispatch\.ResourceType"
)
NOT_KEYS = re.compile(r"id|code|name|key|product|is_active|is_provisional|level_\d")


def load(folder, text):
    (path := folder / "high-plains.toml").write_text(text)
    return load_area(str(path))


@pytest.mark.django_db
@pytest.mark.parametrize("last_table", ["[sit]", "the end"])
def test_the_example_area_takes_a_fire_and_says_what_is_due(tmp_path, evening, api, pages, last_table):
    (example,) = blocks(PAGE, "toml")
    area = load(tmp_path, example.partition(last_table)[0])
    said = f"{area.name}: {Center.objects.count()} centers, {Unit.objects.count()} units."
    assert said in (DOCS / PAGE).read_text()

    dispatcher = person("dispatcher", "NE-DUC")
    calls = Script(api(dispatcher))
    facts = {"protecting_unit": "NE-DUR", "discovered_at": "1200", "fuel_group": "grass"}
    assert (
        calls.post("incidents", 201, name="Plover", acres=500, **facts)["unique_fire_id"]
        == "2026-NEDUR-005001"
    )
    calls.post("incidents", 201, name="Curlew", acres=499, **facts)
    due = calls.get("obligations", kind="ics209")["results"]
    assert [(line["incident"], line["due_at"]) for line in due] == [
        ("2026-NEDUR-005001", "2026-07-22T19:00:00-05:00")
    ]

    every_minute()
    desk = pages(dispatcher)
    assert "Plover" in desk.get("/").text
    for address in ("/sit/NE-DUC/", "/drawdown/", "/preparedness/", "/level/", "/briefings/morning/"):
        assert desk.get(address, follow=True).status_code == 200


def test_every_key_of_an_area_file_is_on_the_page():
    named = set(re.findall(r"\w+", " ".join(re.findall(r"`[^`\n]+`", (DOCS / PAGE).read_text()))))
    lists = (
        label for section in SECTIONS.values() for label in section if not NOT_IN_A_FILE.fullmatch(label)
    )
    keys = {
        field.name
        for label in lists
        for field in apps.get_model(label)._meta.concrete_fields
        if field.editable
    }
    assert {key for key in keys if not NOT_KEYS.fullmatch(key)} - named == set()
