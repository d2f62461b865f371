"""The worksheet's table, against chapter 10 of the Great Basin Standards for Resource Mobilization."""

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given
from hypothesis import strategies as st

from preparedness.models import Worksheet, WorksheetRow
from preparedness.rules.scoring import Row, Table
from preparedness.rules.worksheet import what_if
from preparedness.services.worksheets import sign_worksheet, type_counts
from tests.helpers import nothing_changes, words
from tests.preparedness.helpers import EXAMPLE, INPUTS, JULY_22, PAGE, ZEROS, as_shown, sheet, stored, worth

pytestmark = pytest.mark.usefixtures("evening")

# Each column's lowest count, highest count and points. An open column's highest is the most that can be, or many.
CHAPTER_10 = {
    "erc_above_90": [(0, 5, 0), (6, 10, 3), (11, 15, 6), (16, 20, 9), (21, 35, 12)],
    "erc_80_to_90": [(0, 10, 0), (11, 15, 3), (16, 20, 6), (21, 35, 9)],
    "critically_dry": [(0, 5, 2), (6, 10, 4), (11, 15, 6), (16, 20, 8), (21, 35, 10)],
    "fine_fuel": [(0, 1, 2), (2, 4, 4), (5, 7, 6), (8, 10, 8), (11, 35, 10)],
    "drought": [(0, 1, 2), (2, 4, 4), (5, 7, 6), (8, 10, 8), (11, 35, 10)],
    "trigger_days": [(0, 0, 0), (1, 1, 2), (2, 2, 4), (3, 3, 6), (4, 7, 8)],
    "trigger_psas": [(0, 2, 0), (3, 6, 2), (7, 14, 4), (15, 20, 6), (21, 35, 8)],
    "broadcast_rx": [(0, 0, 0), (1, 1, 1), (2, 2, 2), (3, 3, 3), (4, 60, 4)],
    "planned_events": [(0, 0, 0), (1, 1, 2), (2, 2, 3), (3, 60, 4)],
    "type3_incidents": [(0, 0, 0), (1, 1, 2), (2, 2, 4), (3, 3, 6), (4, 60, 8)],
    "teams": [(0, 0, 0), (1, 1, 10), (2, 2, 20), (3, 3, 30), (4, 4, 40), (9, 9, 90)],
    "complex_teams": [(0, 0, 0), (1, 1, 20), (2, 2, 40), (3, 3, 60), (4, 4, 80), (9, 9, 180)],
    "fires": [(0, 10, 0), (11, 20, 3), (21, 30, 6), (31, 40, 9), (41, 400, 12)],
}
LEVELS = {6: 1, 35: 1, 36: 2, 55: 2, 56: 3, 90: 3, 91: 4, 120: 4, 121: 5}


def points_of(key, count):
    return next(points for low, high, points in CHAPTER_10[key] if low <= count <= high)


def every_edge():
    """Sheets that between them hold both edges of every cell. The two ERC counts share 35 PSAs."""
    edges = {key: [edge for low, high, _ in row for edge in (low, high)] for key, row in CHAPTER_10.items()}
    for place in range(12):
        counts = {key: row[min(place, len(row) - 1)] for key, row in edges.items()}
        if counts["erc_above_90"] + counts["erc_80_to_90"] <= 35:
            yield counts
        else:
            yield from (counts | {key: 0} for key in ("erc_above_90", "erc_80_to_90"))


@pytest.mark.failure("table-edge")
def test_every_count_of_every_cell_scores_its_points(office):
    rows = sheet().table.rows
    assert list(rows) == list(INPUTS)
    for key, columns in CHAPTER_10.items():
        for low, high, points in columns:
            assert {rows[key].score(count) for count in range(low, high + 1)} == {points}, (key, low)


@pytest.mark.failure("table-edge")
def test_every_edge_is_the_same_stored_on_the_page_and_by_api(by_page, by_api):
    for counts in every_edge():
        expected = {key: points_of(key, count) for key, count in counts.items()}
        total = sum(expected.values())
        typed = {f"initial-{key}": "" for key in counts} | counts
        assert (
            by_page.post(f"{PAGE}counts/", typed | {"reason": "On paper", "is_meant": "on"}).status_code
            == 302
        )
        shown = as_shown(by_page.get(PAGE))
        assert {key: int(points) for key, (_, points) in shown.items()} == expected
        for key, (ringed, _) in shown.items():
            low, *high = ringed.rstrip("+").split("–")
            assert int(low) <= counts[key] <= (999 if "+" in ringed else int(max([low, *high], key=int)))
        lines = by_api.get(f"worksheets/{stored().pk}")["lines"]
        assert {line["key"]: line["points"] for line in lines if line["section"] < 5} == expected
        assert stored().points == by_api.get("checks/worksheet", **counts)["points"] == total
        Worksheet.objects.all().delete()


@pytest.mark.failure("table-edge")
def test_each_level_begins_and_ends_where_the_standard_says(by_page, by_api):
    for points, level in LEVELS.items():
        answer = by_api.post("worksheets", 201, counts=worth(points), reason="On paper", is_meant=True)
        checked = by_api.get("checks/worksheet", **worth(points))
        assert [(each["points"], each["level"]) for each in (answer, checked)] == [(points, level)] * 2
        assert (stored().points, stored().level) == (points, level)
        assert f"Points{points} Indicated level{level} " in words(by_page.get(PAGE))


@pytest.mark.parametrize(
    ("counts", "points", "level", "up", "down"),
    [(ZEROS, 6, 1, 30, None), (EXAMPLE, 84, 3, 7, 29), (worth(121), 121, 5, None, 1)],
)
def test_what_if_scores_the_examples_and_saves_nothing(by_page, by_api, counts, points, level, up, down):
    with nothing_changes():
        answer = by_api.get("checks/worksheet", **counts)
        page = words(by_page.get("/preparedness/what-if/", counts))
    assert answer == {
        "points": points, "level": level, "points_up": up, "points_down": down, "is_lower_bound": False, "missing": [],
    }  # fmt: skip
    assert f"Points{points} Indicated level{level} " in page
    page = page.replace(" points ", " ").replace(" point ", " ")
    assert (f"{up} more would reach level {level + 1}" in page) == bool(up)
    assert (f"{down} fewer would fall to level {level - 1}" in page) == bool(down)


def test_an_impossible_count_is_refused_by_its_field(by_page, by_api):
    for counts, cause in [
        ({"drought": 36}, "only 35 PSAs"),
        ({"trigger_psas": 36}, "only 35 PSAs"),
        ({"erc_above_90": 20, "erc_80_to_90": 16}, "come to 36"),
        ({"trigger_days": 8}, "only 7 days"),
        ({"fires": -1}, "below 0"),
        ({"teams": 10**30}, "9,999 or less"),
        ({"teams": "2.5"}, "whole number|valid integer"),
        ({"fires": "many"}, "whole number|valid integer"),
    ]:
        with nothing_changes():
            checked = by_api.client.get("/api/v1/checks/worksheet/", counts)
            sent = by_api.post("worksheets", 400, counts=counts, reason="On paper")
            typed = {f"initial-{key}": "" for key in counts} | counts
            form = by_page.post(f"{PAGE}counts/", typed | {"reason": "On paper", "is_meant": "on"}).context[
                "form"
            ]
        assert checked.status_code == 400
        for errors in (checked.json(), sent.get("counts", sent), form.errors):
            assert set(errors) == set(counts)
            assert all(any(each in str(texts) for each in cause.split("|")) for texts in errors.values())
    assert "no input “fire”" in words(by_api.client.get("/api/v1/checks/worksheet/?fire=3"))
    assert "no input “fire”" in str(by_api.post("worksheets", 400, counts={"fire": 3}))


def test_a_missing_input_is_never_0_and_makes_the_level_a_lower_bound(by_page, by_api):
    known = {key: count for key, count in EXAMPLE.items() if key not in ("drought", "fires")}
    answer = by_api.get("checks/worksheet", drought="", **known)
    assert (answer["points"], answer["is_lower_bound"], answer["missing"]) == (76, True, ["drought", "fires"])
    page = by_page.get(PAGE)
    assert as_shown(page)["drought"] == ("", "2+")
    assert "Level 1 is a lower bound: 7 inputs are missing" in words(page)
    assert by_api.get("worksheets/today")["counts"]["drought"] is None


_TABLE = Table(
    {key: Row([c[0] for c in row], [c[2] for c in row]) for key, row in CHAPTER_10.items()},
    [36, 56, 91, 121],
    35,
)


@given(st.fixed_dictionaries({key: st.integers(0, 45) for key in INPUTS}), st.sets(st.sampled_from(INPUTS)))
def test_a_lower_bound_is_never_above_what_the_missing_counts_prove_to_be(counts, missing):
    whole = what_if(JULY_22, _TABLE, counts)
    partial = what_if(JULY_22, _TABLE, counts | dict.fromkeys(missing))
    assert partial.points <= whole.points
    assert partial.is_lower_bound == bool(missing)


@given(st.integers(0, 300))
def test_the_points_to_the_next_level_reach_it_exactly(points):
    level, up, down = _TABLE.level_of(points), _TABLE.points_up(points), _TABLE.points_down(points)
    assert (up is None, down is None) == (level == 5, level == 1)
    assert not up or [_TABLE.level_of(points + more) for more in (up - 1, up)] == [level, level + 1]
    assert not down or [_TABLE.level_of(points - less) for less in (down - 1, down)] == [level, level - 1]


def test_the_table_is_area_data_and_a_signed_sheet_keeps_its_own(office, evening):
    type_counts(by=None, counts=EXAMPLE, reason="On paper")
    WorksheetRow.objects.filter(key="teams").update(points_each=15)
    assert sign_worksheet(by=None).points == 94
    WorksheetRow.objects.filter(key="teams").update(points_each=1)
    assert sheet().points == 94


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"counts_from": [1, 6], "points": [0, 3]}, "begin at 0"),
        ({"counts_from": [0, 6], "points": [0]}, "each column"),
        ({"counts_from": [0, 6], "points": [3, 0]}, "cannot score less"),
        ({"counts_from": [0], "points": [0], "points_each": 3}, "not both"),
    ],
)
def test_a_row_that_cannot_be_scored_is_refused(row, cause):
    with pytest.raises(ValidationError, match=cause):
        WorksheetRow(key="fires", **row).clean()
