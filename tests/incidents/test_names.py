import pytest
from hypothesis import given
from hypothesis import strategies as st

from incidents.models import WatchedWord
from incidents.rules import names
from incidents.rules.names import advice
from tests.helpers import fire


@pytest.fixture
def check(dispatcher, api):
    client = api(dispatcher)
    return lambda name, **more: client.get("/api/v1/checks/name/", {"name": name, **more}).json()


@pytest.mark.parametrize(
    "name", ["A1", "x" * 50, "Hwy50 MM121", "a./:'#&()-–_~b", "Cañon", "Firehole", "Complexity"]
)
def test_a_name_within_the_standard_passes(name):
    assert names.faults(name, category="WF") == []


@pytest.mark.parametrize(
    ("name", "message"),
    [("A", "at least 2"), ("A-.", "at least 2"), ("x" * 51, "at most 50"), ("a\u200bb", "U+200B")]
    + [(f"Elk{mark}", f"“{mark}”") for mark in '!$*;,|"?<=+@%'],
)
def test_a_name_outside_the_standard_is_refused_with_the_cause(name, message):
    assert message in names.faults(name, category="WF")[0]


def test_spaces_and_curly_apostrophes_are_mended_and_case_is_kept(check):
    assert check("  O’Neil   BUTTE\t") == {
        "name": "O'Neil BUTTE",
        "errors": [],
        "warnings": [],
        "suggestion": None,
    }


@pytest.mark.parametrize(
    ("category", "passing", "refused"),
    [
        ("CX", "Geyser complex", "Geyser"),
        ("WF", "Geyser", "Geyser Complex"),
        ("RX", "Piles-rx", "Marx Piles"),
        ("BR", "Elk BAER", "Elk"),
        ("FR", "Elk FR", "Frog"),
    ],
)
def test_a_category_needs_its_word(check, category, passing, refused):
    assert check(passing, category=category)["errors"] == []
    assert len(check(refused, category=category)["errors"]) == 1


def test_a_complex_is_not_named_after_a_member():
    assert "Mammoth" in names.member_faults("Mammoth Complex", ["Faithful", "MAMMOTH"])[0]
    assert names.member_faults("Geyser Complex", ["Faithful", "Mammoth"]) == []


@pytest.mark.parametrize(
    "name",
    ["Elk Fire", "WF 12", "Elk Command", "Deadman", "Dead Man's Gap", "Conflagration", "Firestorm", "Kincaid Peak",
     "Little Blue Creek 2", "Magnolia Drive", "Powerline", "Pipeline", "Bar T Ranch", "south canyon"],
)  # fmt: skip
def test_a_name_advised_against_warns_and_is_not_refused(check, name):
    result = check(name)
    assert (result["errors"], len(result["warnings"])) == ([], 1)


@pytest.mark.parametrize("name", ["Firehole", "Creek", "Peak View", "Branch", "Camp Hollow", "Commander"])
def test_only_whole_words_warn(check, name):
    assert check(name)["warnings"] == []


def test_the_word_lists_are_editable(check):
    WatchedWord.objects.create(word="Juniper", concern="private")
    assert "brand" in check("Juniper Gap")["warnings"][0]


def test_a_name_used_on_the_unit_this_year_offers_the_next_number(check):
    fire("Arch Rock")
    assert check("arch rock", protecting_unit="UT-UWF")["suggestion"] == "arch rock 2"
    assert check("Arch Rock", protecting_unit="UT-WDD")["warnings"] == []
    fire("Arch Rock 2")
    assert check("Arch Rock 2", protecting_unit="UT-UWF")["suggestion"] == "Arch Rock 3"


def test_an_active_large_fires_name_warns_on_any_unit(check):
    fire("Babel", acres=100)
    assert "active large fire" in check("BABEL")["warnings"][0]


@given(st.text(max_size=60))
def test_mending_twice_is_mending_once_and_leaves_no_stray_space(typed):
    mended = names.mend(typed)
    assert names.mend(mended) == mended == mended.strip()
    assert "  " not in mended


def test_only_the_redundant_words_are_limited_to_wildfires(check):
    assert len(check("Deadman RX", category="RX")["warnings"]) == 1
    assert check("Fire Station RX", category="RX")["warnings"] == []


@pytest.mark.parametrize(
    ("name", "is_advised"), [("Hwy50", True), ("I-80", True), ("Hwy50 MM121", False), ("Arch Rock 2", False)]
)
def test_a_bare_highway_is_asked_for_its_mile_marker(name, is_advised):
    assert any("mile marker" in each for each in advice(name, [])) == is_advised
