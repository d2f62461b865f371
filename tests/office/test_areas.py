from importlib.resources import files

import pytest

from gacc.setup import load_area
from incidents.models import Category, WatchedWord
from office.models import Area, Center, Unit
from office.rules.text import Unreadable
from office.services.units import save_unit

GREAT_BASIN = (files("gacc") / "areas" / "great-basin.toml").read_text()


def codes(records):
    return {record.code for record in records}


def test_the_great_basin_has_its_gacc_sixteen_local_centers_and_the_smokejumpers(office):
    assert Center.objects.get(kind="gacc").code == "UT-GBC"
    assert Center.objects.filter(kind="local").count() == 16
    assert Center.objects.get(kind="base").code == "ID-JFC"


def test_the_neighborhood_has_64_ordered_pairs(office):
    assert Center.neighbors.through.objects.count() == 64
    assert codes(Center.objects.get(code="UT-NUC").neighbors.all()) == {
        "NV-EIC", "ID-SCC", "NV-ECC", "ID-EIC", "UT-RFC", "UT-UBC", "UT-MFC",
    }  # fmt: skip


def test_units_keep_their_own_state_and_may_have_several_centers(office):
    assert {"AZ-ASD", "AZ-GLP", "NV-LAP", "CO-DSP", "CO-UMA", "UT-GRD", "WY-FBP"} <= codes(Unit.objects.all())
    assert codes(Unit.objects.get(code="NV-HTF").centers.all()) == {
        "NV-CNC",
        "NV-EIC",
        "NV-ECC",
        "NV-LIC",
        "NV-SFC",
    }


def test_nevadas_centers_keep_pacific_time(office):
    assert codes(Center.objects.exclude(time_zone="America/Denver")) == codes(
        Center.objects.filter(code__startswith="NV")
    )
    assert Center.objects.get(code="NV-EIC").time_zone == "America/Los_Angeles"


def test_the_northwest_is_on_pacific_time_but_for_vale(northwest):
    assert Center.objects.get(kind="gacc").code == "OR-NWC"
    assert codes(Center.objects.exclude(time_zone="America/Los_Angeles")) == {"OR-VAC"}


def test_the_all_hazard_dam_failure_is_not_a_debris_fire(office):
    assert Category.objects.get(pk="DF").name == "Debris fire"
    assert Category.objects.get(pk="AH-DF").name == "Dam failure"


def test_loading_again_adds_what_is_missing_and_overwrites_no_edit(office, tmp_path):
    unit = Unit.objects.get(code="UT-WDD")
    unit.code, unit.name = "UT-WDX", "Renamed"
    save_unit(by=None, unit=unit, centers=[])
    Center.objects.get(code="UT-NUC").neighbors.clear()
    WatchedWord.objects.get(word="Ranch").delete()
    Area.objects.update(warn_before_minutes=5)
    grown = tmp_path / "area.toml"
    grown.write_text(GREAT_BASIN + 'UT-NEW = { name = "New", centers = ["UT-NUC"] }\n')

    load_area(str(grown))

    assert codes(Unit.objects.get(code="UT-NEW").centers.all()) == {"UT-NUC"}
    assert not Unit.objects.filter(code="UT-WDD").exists()
    assert not Center.objects.get(code="UT-NUC").neighbors.exists()
    assert not WatchedWord.objects.filter(word="Ranch").exists()
    assert Area.objects.get().warn_before_minutes == 5


def test_an_office_serves_one_area(office):
    with pytest.raises(Unreadable, match="serves the Great Basin area"):
        load_area("northwest")


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"America/Denver"', '"Mountain"', "time_zone: “Mountain” is not a time zone"),
        ('due_time = "18:00"', 'due_time = "six"', "due_time"),
        ("weekly_allowed", "weekley_allowed", "no setting “weekley_allowed”. Did you mean weekly_allowed"),
        ('"doubled"', '"tripled"', "“tripled” is not one of"),
        ('neighbors = ["NV-CNC"]', 'neighbors = ["NV-NONE"]', "NV-NONE is not among"),
        ('neighbors = ["NV-CNC"]', "neighbors = 4", "NV-SFC., neighbors: give a list"),
        ('"GBCC"', '"gbcc"', "in capitals"),
        ('kind = "gacc"', "", "exactly one center"),
        ('due_time = "17:00"', "due_time_zone = []", "due_time_zone: give one value"),
        ('due_time = "17:00"', 'weekly_day = "Thursday"', "weekly_day: give one of 0 .Monday"),
        ('due_time = "17:00"', "daily_months = [13]", "from 1 to 12"),
        ('due_time = "17:00"', 'earlier_times = { 4 = "four" }', "each level with its hour"),
        ("late = {", "tardy = {", "holds morning, situation"),
        ('due_time = "18:00"', "due_time = 1800", "due_time: give an hour in quotes"),
        ('due_time = "18:00"', "due_time = 18:00", "line .*“due_time = 18:00”, cannot be read"),
        ('due_time = "18:00"', "grass_acres = 300.5", "grass_acres: give a whole number"),
        ('"America/Denver"', '"MST"', "no daylight time"),
        ('key = "great-basin"', "", "lacks its key"),
        ("[42.1, -120.1]", "[-120.1, 42.1]", "Latitude comes first"),
        ("-116.21", "116.21", "ID-BDC., longitude: .* West is negative"),
        ('town = "Boise"', "first_number = 0", "first_number: .* greater than or equal to 1"),
        ('neighbors = ["NV-CNC"]', 'neighbors = ["UT-GBC"]', "nor the GACC's"),
        ("AZ-GLP =", "AZASD =", "has AZ-ASD twice"),
        ('crew_types = ["CR1"', 'crew_types = ["IHC"', "crew_types: There is no resource type “IHC”"),
        ("[units]", "[unit]", "unknown table .* Did you mean units"),
        ("[units]", "[units", "is not an area file"),
    ],
)
def test_a_faulty_area_file_is_refused_whole(tmp_path, old, new, message):
    path = tmp_path / "area.toml"
    path.write_text(GREAT_BASIN.replace(old, new, 1))
    with pytest.raises(Unreadable, match=message):
        load_area(str(path))
    assert not Area.objects.exists()
