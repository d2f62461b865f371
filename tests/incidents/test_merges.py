import json
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from incidents import signals
from incidents.models import Incident, Merge
from incidents.selectors.incidents import current_shares
from incidents.services.borders import declare_border_fire
from incidents.services.complexes import withdraw_member
from incidents.services.merges import Child, merge_fires, undo_merge
from incidents.services.voiding import void_incident
from office.models import Center
from reporting.ics209.services.filings import record_filing
from tests.helpers import (
    change,
    due,
    duplicated,
    exported_rows,
    fire,
    fresh,
    grouped,
    load,
    merged,
    nothing_changes,
    person,
    row,
    t,
    totals,
    words,
)  # fmt: skip

pytestmark = pytest.mark.usefixtures("evening", "office")

NOON, NOW = t("2026-07-22 12:00-06"), "2026-07-22 17:10-06"
SQUARE = {
    "type": "Polygon",
    "coordinates": [[[-111, 40], [-110.99, 40], [-110.99, 40.01], [-111, 40.01], [-111, 40]]],
}


@pytest.fixture
def alder():
    return fire("Alder", acres=1000, ownership="usfs", latitude=40.02, longitude=-111, discovered_at=NOON)


@pytest.fixture
def birch():
    return fire("Birch", acres=200, ownership="state", latitude=40, longitude=-111, discovered_at=NOON)


def merge_page(parent, *children):
    return f"/merges/new/?parent={parent.pk}" + "".join(f"&fires={each.pk}" for each in (parent, *children))


def confirm(client, parent, *children, **typed):
    address = merge_page(parent, *children)
    previewed = client.get(address).context["form"].initial["previewed"]
    return client.post(address, {"administrator": "Forest supervisor", "previewed": previewed, **typed})


def test_the_parent_becomes_the_sum_and_both_ignitions_still_count(desk, alder, birch):
    merge = merged(alder, birch)
    assert (fresh(alder).acres, fresh(birch).acres, merge.final_acres) == (1200, 200, 200)
    change(alder, acres=1250)
    assert totals() == (2, 1250)
    board = desk.get("/").context["board"]
    assert [line.incident.name for line in board.active] == ["Alder"]
    assert (board.figures["new"], board.figures["acres"]) == (2, 1250)
    assert [(share.ownership, share.acres) for share in current_shares(alder)] == [("state", 200)]
    lines = exported_rows()
    assert [(line["IncidentSize"], line["FinalAcres"]) for line in lines.values()] == [
        ("1250", ""),
        ("", "200"),
    ]


def test_merged_acres_are_not_growth(desk, evening):
    days_ago = t("2026-07-19 12:00-06")
    parent, child = (
        fire(name, acres=90, discovered_at=days_ago, fuel_group="grass") for name in ("Alder", "Birch")
    )
    merged(parent, child)
    change(parent, acres=230)
    assert (due(NOW), desk.get("/").context["board"].active[0].change) == ([], 50)
    change(parent, acres=360)
    assert "Doubled in size, from 180 with its merged fires to 360 acres" in due(NOW)[0].reasons


def test_the_preview_says_what_will_change_and_changes_nothing(manager, pages, api, alder, birch):
    record_filing(by=None, incident_id=birch.pk)
    with nothing_changes():
        page = words(pages(manager).get(merge_page(alder, birch)))
        sent = {"parent": alder.pk, "child": birch.pk, "final_acres": 210}
        answer = api(manager).post("/api/v1/merges/preview/", sent).json()
    assert all(
        part in page for part in ("from 1,000 to 1,200 acres", "frozen at 200 acres", "209 final, Birch")
    )
    assert "to 1,007 acres" in words(pages(manager).get(f"{merge_page(alder, birch)}&acres_{birch.pk}=7"))
    assert (answer["acres_before"], answer["acres_after"]) == (1000, 1210)
    assert "209 final, Birch" in [line["title"] for line in answer["owed"]]


def test_a_page_merges_several_with_final_acres_and_a_perimeter(manager, pages, api, alder, birch):
    cedar, file = fire("Cedar", acres=5), SimpleUploadedFile("birch.geojson", json.dumps(SQUARE).encode())
    typed = {f"acres_{birch.pk}": "230", f"perimeter_{birch.pk}": file}
    assert confirm(pages(manager), alder, birch, cedar, **typed).status_code == 302
    assert (fresh(alder).acres, fresh(birch).acres, totals()) == (1235, 230, (3, 1235))
    page = pages(manager).get(alder.get_absolute_url())
    assert {marker["name"] for marker in page.context["markers"]} == {"Alder", "Birch"}
    assert "Forest supervisor" in words(page)
    (shape,) = api(manager).get(f"/api/v1/incidents/{alder.pk}/perimeters/").json()["features"]
    assert (shape["properties"]["name"], shape["geometry"]["coordinates"]) == (
        "Birch",
        [SQUARE["coordinates"]],
    )


def test_nobody_confirms_a_sum_that_they_have_not_seen(manager, pages, alder, birch):
    client, address = pages(manager), merge_page(alder, birch)
    previewed = client.get(address).context["form"].initial["previewed"]
    change(birch, acres=450)
    again = client.post(address, {"administrator": "A", "previewed": previewed, f"acres_{birch.pk}": "200"})
    assert (again.status_code, Merge.objects.count()) == (422, 0)
    assert "from 1,000 to 1,450 acres" in words(again)


def test_it_is_a_managers_decision_and_across_centers_the_gaccs(dispatcher, manager, alder, birch):
    theirs = fire("Ruby", center="NV-EIC", protecting_unit="NV-EKD")
    with pytest.raises(PermissionDenied, match="Ask the center manager"):
        merged(alder, birch, by=dispatcher)
    with pytest.raises(PermissionDenied, match="Ask the GACC manager"):
        merged(alder, theirs, by=manager)
    merge = merged(alder, theirs, by=person("gacc_manager"))
    with pytest.raises(PermissionDenied):
        undo_merge(by=manager, merge_id=merge.pk, reason="In error")


@pytest.mark.parametrize(
    ("parent", "child", "refusal"),
    [
        ("Birch", "Alder", "would make a loop"),
        ("Cedar", "Birch", "Merge Alder instead"),
        ("Alder", "Cold", "Go on reporting the two apart"),
        ("Cold", "Cedar", "a fire already out is not merged"),
        ("Alder", "Unit 4 RX", "Only wildfires merge"),
    ],
)
def test_a_forbidden_merge_is_refused_by_page_and_api_alike(
    manager, pages, api, alder, birch, parent, child, refusal
):
    merged(alder, birch)
    fire("Cedar"), fire("Cold", discovered_at=NOON, out_at=NOON), fire("Unit 4 RX", category="RX")
    parent, child = Incident.objects.get(name=parent), Incident.objects.get(name=child)
    with nothing_changes():
        page = confirm(pages(manager), parent, child)
        answer = api(manager).post(
            "/api/v1/merges/", {"parent": parent.pk, "child": child.pk, "administrator": "A"}
        )
    assert (page.status_code, answer.status_code) == (422, 400)
    assert refusal in words(page)
    assert refusal in words(answer)


def test_the_administrator_is_required_and_can_be_corrected(manager, api, alder, birch):
    calls, sent = api(manager), {"parent": alder.pk, "child": birch.pk, "perimeter": SQUARE}
    assert "administrator" in calls.post("/api/v1/merges/", sent).json()
    made = calls.post("/api/v1/merges/", sent | {"administrator": "Ranger"})
    address, headers = f"/api/v1/merges/{made.json()['id']}/", {"If-Match": made["ETag"]}
    assert "Undo the merge" in words(calls.patch(address, {"final_acres": 1}, headers=headers))
    assert (
        calls.patch(address, {"administrator": "Supervisor"}, headers=headers).json()["administrator"]
        == "Supervisor"
    )


def test_a_child_is_frozen_on_every_page_and_route(manager, pages, api, alder, birch):
    merged(alder, birch)
    client, calls, version = pages(manager), api(manager), fresh(birch).version
    share = {"protecting_unit": "UT-WDD", "ownership": "blm", "acres": 1}
    at, route = f"/incidents/{birch.pk}/", f"/api/v1/incidents/{birch.pk}/"
    with nothing_changes():
        answers = [
            client.post(f"{at}size/", {"acres": 300, "version": version}),
            client.post(f"{at}stages/", {"out_at": "now", "version": version}),
            client.post(f"{at}log/", {"log-text": "More"}),
            client.post(f"{at}share/", share),
            client.post(f"{at}accident/", {"kind": "fatality", "people": 1}),
            client.post(f"{at}code/", {"code": "P4AB12"}),
            calls.patch(route, {"name": "Other"}, headers={"If-Match": str(version)}),
            calls.post(f"{route}log/", {"text": "More"}),
            calls.post(f"{route}shares/", share),
            calls.post("/api/v1/ics209-marks/", {"incident": birch.pk, "kind": "significant"}),
            calls.post("/api/v1/border-fires/", {"incident": birch.pk, "neighbor_gacc": "RMCC"}),
        ]
    for answer in answers:
        assert answer.status_code in (400, 422)
        assert "Enter this on Alder" in words(answer)


@pytest.mark.parametrize("has_filed", [True, False])
def test_a_child_owes_and_files_only_its_final(alder, birch, has_filed, evening):
    change(birch, fuel_group="timber")
    if has_filed:
        record_filing(by=None, incident_id=birch.pk)
    merged(alder, birch)
    evening.shift(60)
    assert "209 final, Birch" in [line.title for line in due("2026-07-22 17:11-06")]
    with pytest.raises(ValidationError, match="only its Final"):
        record_filing(by=None, incident_id=birch.pk, report="update")
    record_filing(by=None, incident_id=birch.pk)
    assert [line.title for line in due("2026-07-25 17:00-06")] == ["209 initial, Alder"]


def test_a_small_child_owes_nothing_and_is_not_asked_its_fuel(alder, birch):
    merged(alder, birch)
    assert ([line.title for line in due(NOW)], due(NOW, "fuel")) == (["209 initial, Alder"], [])


def test_a_chain_resolves_to_its_last_parent_and_goes_out_together(alder, birch, evening):
    cedar, dogwood = fire("Cedar", acres=30), fire("Dogwood", acres=4)
    merged(birch, cedar)
    merged(alder, birch)
    assert merged(cedar, dogwood).parent == alder
    assert (fresh(alder).acres, totals()) == (1234, (4, 1234))
    with pytest.raises(ValidationError, match="before it took in"):
        change(alder, out_at=t("2026-07-22 16:00-06"))
    evening.move_to(out_at := t("2026-07-30 09:00-06"))
    change(alder, out_at=out_at)
    assert {each.out_at for each in Incident.objects.all()} == {out_at}
    change(alder, out_at=None)
    assert {each.out_at for each in Incident.objects.all()} == {None}


def test_undo_gives_back_the_final_acres_and_leaves_later_growth(manager, pages, api, alder, birch):
    merge = merged(alder, birch)
    change(alder, acres=1250, out_at=t(NOW))
    assert "reason" in api(manager).post(f"/api/v1/merges/{merge.pk}/undo/").json()
    assert pages(manager).post(f"/merges/{merge.pk}/undo/", {"reason": "They never met"}).status_code == 302
    assert (fresh(alder).acres, fresh(birch).acres, fresh(birch).out_at, totals()) == (
        1050,
        200,
        None,
        (2, 1250),
    )
    assert (current_shares(alder), Merge.objects.get().undone_by) == ([], manager)
    assert change(birch, acres=201).incident.acres == 201
    assert "undone already" in words(
        api(manager).post(f"/api/v1/merges/{merge.pk}/undo/", {"reason": "Again"})
    )


def test_a_chain_is_undone_from_its_end(alder, birch):
    first = merged(birch, fire("Cedar", acres=30))
    merged(alder, birch)
    with pytest.raises(ValidationError, match="Undo that merge first"):
        undo_merge(by=None, merge_id=first.pk, reason="In error")


def test_neither_fire_leaves_the_count_while_they_are_merged(alder, birch):
    merged(alder, birch)
    other = fire("Other")
    for each in (alder, birch):
        with pytest.raises(ValidationError, match="Undo that merge"):
            void_incident(by=None, incident_id=each.pk, reason="In error")
        with pytest.raises(ValidationError, match="Undo that merge"):
            duplicated(each, of=other)
    with pytest.raises(ValidationError, match="Undo that merge"):
        change(alder, category="FA")


def test_an_import_that_knows_nothing_of_the_merge_loses_no_acres(tmp_path):
    load(tmp_path, [row(1, IncidentSize="1000"), row(2, IncidentSize="200")])
    parent, child = Incident.objects.order_by("name")
    merged(parent, child)
    later = {"ModifiedOnDateTime_dt": "2026-07-22T23:10:00Z"}
    out = {"FireOutDateTime": "2026-07-22T23:10:00Z"}
    load(tmp_path, [row(1, IncidentSize="1010", **later, **out), row(2, IncidentSize="260", **later)])
    assert (totals(), fresh(child).acres, fresh(child).out_at) == ((2, 1200), 200, t("2026-07-22 23:10Z"))
    assert str(parent.differences.get()) == "acres: 1,010"


def test_later_apps_hear_of_each_step_inside_its_transaction(alder, birch):
    names = ("fire_merged", "merge_undone", "duplicate_resolved", "incident_voided")
    heard = []

    def hear(signal, **sent):
        heard.append(
            {
                name: str(sent[name].name)
                for name in ("child", "parent", "duplicate", "kept", "incident")
                if name in sent
            }
        )

    def fail(**sent):
        raise RuntimeError("a receiver failed")

    for name in names:
        getattr(signals, name).connect(hear)
    signals.fire_merged.connect(fail)
    with nothing_changes(), pytest.raises(RuntimeError):
        merged(alder, birch)
    signals.fire_merged.disconnect(fail)
    heard.clear()
    undo_merge(by=None, merge_id=merged(alder, birch, final_acres=Decimal(9)).pk, reason="In error")
    duplicated(birch, of=alder)
    void_incident(by=None, incident_id=alder.pk, reason="In error")
    for name in names:
        getattr(signals, name).disconnect(hear)
    both = {"child": "Birch", "parent": "Alder"}
    assert heard == [both, both, {"duplicate": "Birch", "kept": "Alder"}, {"incident": "Alder"}]


def test_after_an_undo_the_parent_follows_its_source_again(tmp_path):
    load(tmp_path, [row(1, IncidentSize="1000"), row(2, IncidentSize="200")])
    undo_merge(by=None, merge_id=merged(*Incident.objects.order_by("name")).pk, reason="In error")
    load(tmp_path, [row(1, IncidentSize="5000", ModifiedOnDateTime_dt="2026-07-22T23:11:00Z")])
    assert totals() == (2, 5200)


def test_the_parent_takes_over_a_border_fires_clock(alder, birch):
    declare_border_fire(by=None, incident_id=alder.pk, neighbor_center=Center.objects.get(code="NV-EIC"))
    declare_border_fire(by=None, incident_id=birch.pk, neighbor_gacc="RMCC", has_crossed=True)
    merged(alder, birch)
    assert [line.title for line in due(NOW, "border")] == ["Border fire agreement, Alder"]


@pytest.mark.parametrize("tie", ["merge", "complex"])
def test_a_large_fire_on_its_own_again_reports_again_after_its_final(alder, birch, evening, tie):
    change(birch, acres=400)
    merge = merged(alder, birch) if tie == "merge" else grouped(alder, birch)
    record_filing(by=None, incident_id=birch.pk, report="final")
    evening.shift(60)
    if tie == "merge":
        undo_merge(by=None, merge_id=merge.pk, reason="In error")
    else:
        withdraw_member(by=None, fire_id=birch.pk)
    assert "209 update, Birch" in [line.title for line in due("2026-07-22 17:11-06")]


def test_a_merge_asks_for_the_final_perimeter_of_a_child_that_has_none(office):
    parent, bare, mapped = fire("Parent", acres=900), fire("Bare", acres=20), fire("Mapped", acres=20)
    ring = [(-111.5, 40.5), (-111.497, 40.5), (-111.497, 40.503), (-111.5, 40.503), (-111.5, 40.5)]
    children = [Child(bare.pk), Child(mapped.pk, perimeter=[[ring]])]
    merged = merge_fires(by=None, parent_id=parent.pk, children=children, administrator="A. Ruiz")
    assert [each for each in merged.warnings if "final perimeter" in each] == [
        "The record of Bare needs its final perimeter, which can be added later."
    ]
