from datetime import time
from importlib.resources import files

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from dispatch.area_settings import load_ordering_rules
from dispatch.models import DispatchSettings, DrawdownRow, ResourceType, SpecialRoute
from dispatch.rules.type_names import TypeNames
from dispatch.selectors.resources import manifest_of, resource_history, type_names
from dispatch.services.releasing import release_resources
from dispatch.services.resources import add_member, add_resource, remove_member, update_resource
from dispatch.services.statuses import set_availability
from dispatch.services.travel import record_step
from gacc.setup import load_area
from office.models import Unit
from office.rules.text import Unreadable
from tests.dispatch.helpers import center, coded_fire, kind, now, resource, send
from tests.helpers import nothing_changes, person, t, words

# Chapter 10's national resources, line by line.
NATIONAL = {
    "CIMT", "NIMO", "ACT", "BUYT", "CR1", "LAT", "VLAT", "MAFFS", "SCOOP", "ASM", "LEAD", "FWAT", "SMKJ", "JUMP",
    "HEL1", "HEL2", "RAPL", "UAS", "IR", "XPORT", "MKU", "MSHWR", "IRAWS", "NISC",
}  # fmt: skip


def edit(listed, *, by=None, **changes):
    return update_resource(by=by, resource_id=listed.pk, **changes)


def test_the_national_types_are_those_of_chapter_10(office):
    assert {each.code for each in ResourceType.objects.filter(is_national=True)} == NATIONAL
    assert {each.catalog for each in ResourceType.objects.all()} == set("ACEOS")
    assert resource("H-1", "HEL1").is_national
    assert not resource("H-2", "HEL1", is_off_national_contract=True).is_national


def test_a_type_is_known_as_people_write_it_and_never_guessed(office):
    names = type_names()
    written = {
        "ENG3": ["eng3", "Type 3 Engine", "T3 engines", "Engine (Type III)", "ENGINE - T3", "Engine Type-3"],
        "CR1": ["IHC", "Hotshots", "Type 1 crew", "T1 IHC", "Type I Hand Crew"],
        "CR2IA": ["T2IA", "T2 IA", "Type 2 IA Crew", "Crew, Type 2IA"],
        "CR2": ["Type 2 crew", "Type II hand crew"],
        "HEL1": ["T1 Helicopter", "Type 1 helo"],
        "SEAT": ["SEATs", "Single Engine Airtanker"],
        "IMT3": ["T3 IMT", "Type 3 IMT"],
        "": ["", "Engine", "Crew", "Helicopter", "Type 3", "Type 9 engine", "Type 1 or 2 crew", "—"],
    }
    found = {text: names.exactly(text) for texts in written.values() for text in texts}
    assert found == {text: code for code, texts in written.items() for text in texts}
    own = [(name, each.code) for each in ResourceType.objects.all() for name in (each.code, *each.names)]
    assert [(name, names.exactly(name)) for name, _ in own] == own


@given(st.permutations(["type 3", "engine"]), st.sampled_from([" ", ", ", " - ", "\t", "/"]), st.booleans())
def test_order_case_and_punctuation_do_not_change_a_type(parts, gap, is_upper):
    names, text = TypeNames({"ENG3": ["Engine, Type 3"], "ENG6": ["Engine, Type 6"]}), gap.join(parts)
    assert names.exactly(text.upper() if is_upper else text) == "ENG3"


def test_a_resource_is_listed_once_and_only_with_sound_facts(office):
    engine = resource(" E-341  ", home_unit=Unit.objects.get(code="UT-UWF"))
    assert (engine.name, engine.center.code, engine.status) == ("E-341", "UT-NUC", "available")
    assert resource("E-341", at="NV-EIC").pk != engine.pk
    assert resource("Crew 500", "CR2", head_count=500).head_count == 500
    assert resource("Unstaffed", head_count=0).head_count == 0
    refused = [
        {"name": "e-341"}, {"name": "  "}, {"name": "x" * 81}, {"code": "SUPPLY"}, {"head_count": 501},
        {"head_count": -1}, {"provider": "friend"}, {"latitude": 40.0}, {"latitude": 91.0, "longitude": -111.0},
        {"status": "on_scene"}, {"other_gacc": "NWCC"},
    ]  # fmt: skip
    with nothing_changes():
        for facts in refused:
            with pytest.raises(ValidationError):
                resource(**{"name": "E-9", **facts})


@pytest.mark.failure("broken-history")
def test_a_resource_is_moved_and_deactivated_only_at_home_and_its_history_stays(dispatcher, evening):
    engine, juniper = resource(), coded_fire()
    out = send(juniper, engine)
    for change in ({"is_active": False}, {"center": center("NV-EIC")}, {"type": kind("ENG6")}):
        with pytest.raises(ValidationError, match="Juniper"):
            edit(engine, **change)
    release_resources(by=None, assignment_ids=[out.pk])
    record_step(by=None, assignment_id=out.pk, status="in_quarters")

    moved = edit(engine, by=dispatcher, center=center("NV-EIC"))
    assert (moved.center.code, moved.home) == ("NV-EIC", "UT-NUC")
    edit(engine, by=person("dispatcher", "NV-EIC"), center=center("UT-NUC"))
    evening.shift(60)
    edit(engine, by=dispatcher, is_active=False)

    with pytest.raises(ValidationError, match="no longer on the list"):
        send(juniper, now(engine))
    with pytest.raises(ValidationError, match="inactive"):
        resource()
    history = resource_history(now(engine))
    assert (len(history), history[0].by, history[0].at) == (4, str(dispatcher), t("2026-07-22 17:11-06"))
    assert now(out).ended_at


def test_each_change_of_status_is_kept_with_when_it_happened_and_when_it_was_entered(dispatcher, evening):
    engine = resource()
    evening.move_to(t("2026-07-22 19:00-06"))

    def report(status, at, **more):
        when = t(f"2026-07-22 {at}-06")
        set_availability(by=dispatcher, resource_id=engine.pk, status=status, happened_at=when, **more)

    report("unavailable", "17:30", note="Pump")
    report("unavailable", "17:40", note="Pump")
    for status, at in (("available", "17:29"), ("available", "19:30"), ("on_scene", "18:00")):
        with pytest.raises(ValidationError):
            report(status, at)
    report("available", "18:00")
    out = send(coded_fire(), now(engine), status="en_route")
    with pytest.raises(ValidationError, match="en route"):
        report("unavailable", "19:00")
    record_step(by=None, assignment_id=out.pk, status="on_scene")
    release_resources(by=None, assignment_ids=[out.pk])
    record_step(by=None, assignment_id=out.pk, status="in_quarters")

    _, down, *_ = kept = list(engine.status_changes.all())
    assert [each.status for each in kept] == [
        "available", "unavailable", "available", "committed", "en_route", "on_scene", "returning", "in_quarters",
    ]  # fmt: skip
    assert (down.happened_at, down.entered_at) == (t("2026-07-22 17:30-06"), t("2026-07-22 19:00-06"))
    assert (down.entered_by, down.note, now(engine).is_free) == (dispatcher, "Pump", True)


def test_a_whole_roster_sets_the_head_count_and_a_partial_one_does_not(office):
    crew, engine = resource("Logan", "CR1"), resource(head_count=2)
    remove_member(by=None, member_id=add_member(by=None, resource_id=crew.pk, name="Superintendent").pk)
    assert now(crew).head_count == 20

    seats = [add_member(by=None, resource_id=engine.pk, name=f"Seat {n}") for n in range(3)]
    assert now(engine).head_count == 3
    for _ in range(2):
        remove_member(by=None, member_id=seats[0].pk)
    assert (now(engine).head_count, engine.roster.count()) == (2, 3)


@pytest.mark.failure("unrecorded-change")
def test_each_roster_change_by_page_or_api_is_in_the_history_with_who_and_when(
    desk, dispatcher, manager, api, evening
):
    crew, script = resource("Logan", "CR1"), api(manager)
    evening.shift(60)
    desk.post(reverse("roster-add", args=[crew.pk]), {"name": "Sawyer"})
    evening.shift(60)
    added = script.post("/api/v1/rosters/", {"resource": crew.pk, "name": "Swamper"})
    address = f"/api/v1/rosters/{added.json()['id']}/"
    evening.shift(60)
    script.patch(address, {"position": "FFT1"}, headers={"If-Match": added["ETag"]})
    evening.shift(60)
    desk.post(reverse("roster-remove", args=[crew.roster.get(name="Sawyer").pk]))
    evening.shift(60)
    script.post(f"{address}remove/")

    history = resource_history(crew)[-2::-1]
    people = [dispatcher, manager, manager, dispatcher, manager]
    assert [(each.by, each.at) for each in history] == [
        (str(by), t(f"2026-07-22 17:1{minute}-06")) for minute, by in enumerate(people, 1)
    ]
    for shown in (
        desk.get(reverse("resource-history", args=[crew.pk])),
        script.get(f"/api/v1/resources/{crew.pk}/history/"),
    ):
        assert [text for text in ("Sawyer joined", "Swamper left", "FFT1") if text not in words(shown)] == []


def test_only_its_own_center_and_the_gacc_keep_a_resource(dispatcher):
    engine, elko = resource(), person("dispatcher", "NV-EIC")
    member = add_member(by=None, resource_id=engine.pk, name="Captain")
    writes = [
        lambda by: add_resource(by=by, name=f"E-{by.pk}", type=kind("ENG6"), home_center=engine.center),
        lambda by: edit(engine, by=by, station=f"Station {by.pk}"),
        lambda by: set_availability(by=by, resource_id=engine.pk, status="unavailable"),
        lambda by: add_member(by=by, resource_id=engine.pk, name="Operator"),
        lambda by: remove_member(by=by, member_id=member.pk),
    ]
    others = [elko, person("viewer", "UT-NUC"), person("incident_team"), person("intel_coordinator")]
    with nothing_changes():
        for by in others:
            for write in writes:
                with pytest.raises(PermissionDenied):
                    write(by)
    for by in (dispatcher, person("gacc_coordinator")):
        for write in writes:
            write(by)


def test_a_fault_in_an_area_files_ordering_tables_is_named(office):
    row = {"types": ["CR1"], "levels": ["1"] * 5}
    faults = [
        ("ordering", {"notice_minuets": 15}, "notice_minuets"),
        ("ordering", {"notice_minutes": -1}, "notice_minutes"),
        ("ordering", {"notice_minutes": "soon"}, "notice_minutes"),
        ("ordering", {"status_time": "25:00"}, "status_time"),
        ("ordering", {"status_time": 1000}, "[ordering]"),
        ("ordering", {"types_told_to_gacc": "SMKJ"}, "types_told_to_gacc"),
        ("ordering", {"types_told_to_gacc": ["SMJK"]}, "SMJK"),
        ("routes", {"Guard": "UT-NUC"}, "Guard"),
        ("routes", {"Guard": {"states": ["UT"]}}, "through"),
        ("routes", {"Guard": {"through": "UT-NUC", "states": "UT"}}, "states"),
        ("drawdown", {"Crews": row | {"types": ["CR9"]}}, "CR9"),
        ("drawdown", {"Crews": {"levels": ["1"] * 5}}, "types"),
        ("drawdown", {"Crews": row | {"levels": ["1"] * 4}}, "levels"),
        ("drawdown", {"Crews": row | {"levels": [[0, 2]] * 5}}, "Crews"),
        ("drawdown", {"Crews": row | {"hosted": -1}}, "hosted"),
    ]

    def refusal(section, table):
        try:
            load_ordering_rules({section: table})
        except Unreadable as error:
            return str(error)
        return ""

    assert [(table, named) for section, table, named in faults if named not in refusal(section, table)] == []


def test_loading_an_area_again_adds_what_is_missing_and_overwrites_no_edit(office, tmp_path):
    DispatchSettings.objects.update(status_time=time(9))
    DrawdownRow.objects.filter(name="T1 IHC").update(level_3="4 - 6")
    ResourceType.objects.filter(pk="ENG3").update(head_count=4)
    SpecialRoute.objects.filter(name="Utah National Guard").update(name="Utah Guard")
    SpecialRoute.objects.get(name="Wyoming National Guard").delete()
    kind("SKID").delete()
    shipped = (files("gacc") / "areas" / "great-basin.toml").read_text(encoding="utf-8")
    path = tmp_path / "area.toml"
    path.write_text(shipped.replace("[drawdown]", '[drawdown]\nDozers = { types = ["DOZR"] }'), "utf-8")

    load_area(str(path))

    assert DispatchSettings.current().status_time == time(9)
    assert DrawdownRow.objects.get(name="T1 IHC").level_3 == "4 - 6"
    assert DrawdownRow.objects.get(name="Dozers").types == ["DOZR"]
    assert (kind("ENG3").head_count, ResourceType.objects.filter(pk="SKID").exists()) == (4, False)
    assert not SpecialRoute.objects.filter(name__in=["Utah National Guard", "Wyoming National Guard"])


def test_a_roster_is_pasted_from_a_spreadsheet_whole_or_not_at_all(desk):
    crew = resource("Alder IHC", "CR1")
    address, rows = (
        f"/resources/{crew.pk}/roster/",
        "Ruiz, Ana\tCRWB\t150\t44\t18\r\n\r\nLee Park\t\t\t50\r\n",
    )
    assert "Line 4, Body weight (lb)" in words(desk.post(address, {"pasted": f"{rows}Kim\tFFT2\theavy"}))
    assert "Fill this in" in words(desk.post(address, {}))
    desk.post(address, {"pasted": rows})
    assert list(crew.roster.values_list("name", "position", "body_pounds", "pack_pounds")) == [
        ("Ruiz, Ana", "CRWB", 150, 44),
        ("Lee Park", "", None, 50),
    ]


@pytest.mark.parametrize(("code", "faults"), [("CR1", 1), ("IMT3", 0), ("CIMT", 0)])
def test_only_a_team_s_named_members_carry_extra_weight(office, code, faults):
    listed = resource("Alder", code)
    add_member(by=None, resource_id=listed.pk, name="Lee Park", pack_pounds=70, may_carry_extra=True)
    assert len(manifest_of(listed).faults) == faults
