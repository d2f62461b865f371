"""The dispatch routes, as a script uses them."""

import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from dispatch.models import SpecialRoute
from dispatch.services.neighborhood import save_agreement, set_local_drawdown
from dispatch.services.resources import add_member
from dispatch.services.statuses import confirm_status
from dispatch.services.travel import add_leg
from office.services.levels import set_level
from tests.dispatch.helpers import center, coded_fire, kind, now, order, resource, send
from tests.helpers import Script, change, fire, person, t
from tests.reporting.helpers import pdf_text

pytestmark = pytest.mark.usefixtures("evening")


@pytest.fixture
def nuc(api, dispatcher):
    return Script(api(dispatcher))


@pytest.fixture
def elko(api, office):
    return Script(api(person("dispatcher", "NV-EIC")))


@pytest.fixture
def gacc(api, office):
    return Script(api(person("gacc_coordinator")))


def test_a_resource_is_listed_statused_rostered_and_moved(nuc, elko, gacc):
    facts = {"name": "Logan", "type": "hotshots", "home_center": "utnuc", "is_initial_attack": True}
    elko.post("resources", 403, **facts)
    crew = nuc.post("resources", 201, **facts)
    assert (crew["type"], crew["center"], crew["head_count"], crew["is_national"]) == (
        "CR1",
        "UT-NUC",
        20,
        True,
    )
    its = f"resources/{crew['id']}"
    nuc.post("resources", 400, **facts)

    nuc.post(f"{its}/status", status="unavailable", note="Days off")
    nuc.patch(its, 400, status="on_scene")
    nuc.patch(its, 403, in_ready_reserve=True)
    check = nuc.post("status-checks", 201, center="UT-NUC", changes={crew["id"]: "available"})
    assert (check["available"], check["unavailable"]) == (1, 0)
    assert nuc.all(f"{its}/statuses", "status") == ["available", "unavailable", "available"]
    first, second = nuc.all("notices", "id", is_open=True)
    nuc.post(f"notices/{first}/answer", 400)
    nuc.post(f"notices/{first}/answer", spoke_to="Crew desk")
    gacc.post(f"notices/{second}/answer")
    assert nuc.all("notices", "id", is_open=True) == []

    nuc.post("rosters", 201, resource=crew["id"], name="Sawyer", body_pounds=180, pack_pounds=46)
    manifest = nuc.get(f"{its}/manifest")
    assert (manifest["body"], manifest["baggage"], len(manifest["faults"])) == (180, 46, 1)
    assert "Sawyer" in pdf_text(nuc.get(f"{its}/manifest/pdf").content)

    nuc.patch(its, center="NV-EIC")
    assert [nuc.all("resources", "name", center=code) for code in ("NV-EIC", "UT-NUC")] == [["Logan"], []]
    elko.patch(its, is_active=False)
    assert (nuc.all("resources", "name"), nuc.get(its)["is_active"]) == ([], False)
    assert nuc.get("resource-types/CR1")["is_national"]


def test_an_order_goes_to_a_neighbor_the_gacc_and_nicc_and_its_crew_comes_and_goes(nuc, elko, gacc):
    juniper, sage = coded_fire(), coded_fire("Sage")
    resource("Ruby Mountain", "CR1", "NV-EIC")
    assert nuc.all("requests/available", "center", incident=juniper.pk, type="CR1") == ["NV-EIC"]
    made = nuc.post("requests", 201, incident=juniper.pk, type="CR1", is_initial_attack=False)
    its = f"requests/{made['id']}"
    assert (made["number"], nuc.all(f"{its}/candidates", "name")) == ("C-1", ["Ruby Mountain"])

    assert nuc.post(f"{its}/place", 400, to="NV-SFC")["offer"] == "UT-GBC"
    assert (
        nuc.post("requests", 400, incident=juniper.pk, type="CR1", place_with="NV-SFC")["offer"] == "UT-GBC"
    )
    nuc.post(f"{its}/place", to="NV-EIC")
    assert (
        elko.all("requests", "id", inbox="NV-EIC")
        == nuc.all("requests", "id", outbox="UT-NUC")
        == [made["id"]]
    )
    nuc.post(f"{its}/unable-to-fill", 403)
    nuc.post(f"{its}/recall")
    nuc.post(f"{its}/place", to="NV-EIC")
    elko.post(f"{its}/return", reason="Needs a report time")
    nuc.post(f"{its}/place", to="GACC")
    gacc.post(f"{its}/place", to="NICC")
    gacc.post(f"{its}/unable-to-fill")
    again = gacc.post(f"{its}/reorder", 201, to="NICC")
    assert (again["number"], again["replaces"], again["is_with"]) == ("C-2", made["id"], "NICC")

    its = f"requests/{again['id']}"
    gacc.post(f"{its}/nicc-can-fill")
    gacc.post(f"{its}/note", text="Leaving at dawn")
    assert nuc.post(f"{its}/hand-over", iroc_number="c-17")["shown_number"] == "C-17"
    assert ["Item", "Crew, Type 1"] in nuc.get(f"{its}/hand-over")["Request"]
    visitor = {"name": "Prineville", "outside_home": "OR-COC", "other_gacc": "NWCC"}
    out = f"assignments/{gacc.post(f'{its}/fill', visitor=visitor, eta='tomorrow 1500')['assignment']}"
    [leg] = nuc.all("travel-legs", "id")
    assert nuc.client.delete(f"/api/v1/travel-legs/{leg}/").status_code == 204
    nuc.post(f"{out}/status", status="on_scene")
    assert nuc.post(f"{out}/plan-release", planned_at="7/25 0800")["release_planned_at"]
    nuc.post(f"{out}/reassign", 400, incident=sage.pk)
    onward = nuc.post(
        f"{out}/reassign", incident=sage.pk, permissions={"home_center": "COC", "sending_gacc": "NWCC"}
    )
    assert onward["incident"] == sage.pk
    nuc.post(f"assignments/{onward['id']}/status", status="en_route")
    assert nuc.post(f"assignments/{onward['id']}/release")["status"] == "returning"
    assert nuc.post(f"assignments/{onward['id']}/status", status="in_quarters")["status"] is None

    assert nuc.all(f"{its}/trail", "kind")[-1] == "reassigned"
    assert "Leaving at dawn" in pdf_text(nuc.get(f"{its}/pdf").content)
    assert "Unable to fill" in pdf_text(nuc.get(f"{its}/pdf", whole="").content)


def test_initial_attack_is_sent_coded_announced_and_released(nuc, elko):
    juniper, own, theirs = fire(), resource(), resource(at="NV-EIC")
    made = nuc.post("requests", 201, incident=juniper.pk, type="ENG3", resources=[own.pk, theirs.pk], count=4)
    first, second, third, fourth = (each["id"] for each in made["made"])
    assert nuc.post("requests", 201, incident=juniper.pk, type="ENG3", parent=third)["number"] == "E-3.1"
    out = elko.post(f"requests/{second}/fill", resource=theirs.pk)["assignment"]
    assert elko.post(f"assignments/{out}/ask-formal-order")["formal_order_asked_at"]
    nuc.post("requests/code", incident=juniper.pk, fire_code="Q7X2")
    assert nuc.get(f"requests/{first}")["charged_to"] == "Q7X2"
    change(juniper, commander="Battalion 2")
    assert nuc.post("assignments/announce-commander", incident=juniper.pk, commander="Battalion 2") == {
        "told": 2
    }

    nuc.post(f"requests/{third}/cancel", reason="Not needed")
    everything = {"assignments": nuc.all("assignments", "id", is_out=True), "cancel_requests": [fourth]}
    elko.post("assignments/release", 403, **everything)
    nuc.post("assignments/release", **everything)
    assert sorted(nuc.all("requests", "state")) == ["cancelled"] * 3 + ["released"] * 2


def test_the_neighborhoods_terms_are_set_by_those_who_may(nuc, gacc, api, manager):
    chief, terms = Script(api(manager)), {"center": "UT-NUC", "ends_at": "7/25 0800"}
    nuc.post("withdrawals", 403, **terms)
    declined = chief.post("withdrawals", 201, **terms)
    assert gacc.post(f"withdrawals/{declined['id']}/decline")["standing"] == "declined"
    its = f"withdrawals/{chief.post('withdrawals', 201, **terms)['id']}"
    chief.post(f"{its}/approve", 403)
    assert gacc.post(f"{its}/approve")["standing"] == "in force"
    chief.patch(its, 403, ends_at="7/30 0800")
    assert chief.post(f"{its}/end")["standing"] == "ended"
    set_level(by=None, level=4)
    gacc.post("withdrawals/keep-agreement", 201, reason="Little initial attack")
    assert gacc.post("withdrawals", 201, ground="level", group_approval="Chair")["center"] is None

    assert "MT-NRC" in nuc.all("special-routes", "through")
    guard = SpecialRoute.objects.get(name="Utah National Guard")
    assert (
        nuc.post("requests", 201, incident=coded_fire().pk, type="HEL2", route=guard.pk)["route"] == guard.pk
    )
    gacc.post("special-routes", 405, name="Mine", through="UT-NUC")
    nuc.post("local-drawdown", 201, center="UT-NUC", type="ENG3", keep=2)
    assert [(each["keep"], each["is_below"]) for each in nuc.get("drawdown")["local_lines"]] == [(2, True)]


@pytest.mark.failure("sent-again")
def test_an_order_sent_three_times_with_one_key_is_one_order_one_number_and_one_log_line(nuc):
    juniper = coded_fire()
    body, lines = {"incident": juniper.pk, "type": "ENG3", "resources": [resource().pk]}, juniper.log.count()

    def post(key, **changes):
        return nuc.client.post("/api/v1/requests/", body | changes, headers={"Idempotency-Key": key})

    answers = [post("one") for _ in range(3)]
    assert [(each.status_code, each.json()["number"]) for each in answers] == [(201, "E-1")] * 3
    assert (juniper.requests.count(), juniper.log.count()) == (1, lines + 1)
    assert 400 <= post("one", count=2).status_code < 500
    assert post("two").status_code == 400
    assert post("three", type="ENG3", resources=[], place_with="NV-SFC").json()["offer"] == "UT-GBC"
    assert post("four", resources=[]).json()["number"] == "E-2"


def test_no_list_takes_more_queries_as_it_grows(nuc, gacc):
    def grow(n, code):
        home = center(code)
        crew = resource(f"Crew {n}", "CR1", code)
        add_member(by=None, resource_id=crew.pk, name="Sawyer")
        out = send(coded_fire(f"Sage {n}"), crew, status="en_route")
        add_leg(by=None, assignment_id=out.pk, etd=t("2026-07-22 18:00-06"), eta=t("2026-07-22 19:00-06"))
        resource(f"Spare {n}", "CR1", code)
        confirm_status(by=person("dispatcher", code), center=home)
        gacc.post("withdrawals", 201, center=code, starts_at="7/30 0800", ends_at="7/31 0800")
        set_local_drawdown(by=None, center=home, type=kind("CR1"), keep=1)
        save_agreement(
            by=None, center=home, outside_center="OR-VAC", other_gacc="NWCC", document="Plan",
            first_date=out.committed_at.date(),
        )  # fmt: skip
        return now(out.request).incident

    waiting = order(grow(0, "NV-EIC"), "CR1")
    paths = [
        "resources", "resource-types", "rosters", "status-checks", "requests", "assignments", "travel-legs",
        "notices", "withdrawals", "border-agreements", "special-routes", "drawdown", "local-drawdown",
        "requests/available", f"requests/{waiting.pk}/candidates", "requests/export/csv", "obligations",
    ]  # fmt: skip

    def queries(path):
        query = {"incident": waiting.incident_id, "type": "CR1"} if path.endswith("available") else {}
        with CaptureQueriesContext(connection) as captured:
            answer = nuc.get(path, **query)
            list(getattr(answer, "streaming_content", ()))
        return len(captured)

    few = {path: queries(path) for path in paths}
    for n, code in enumerate(["ID-BDC", "UT-MFC", "NV-SFC"], 1):
        grow(n, code)
    assert {path: queries(path) for path in paths} == few


def test_an_export_keeps_a_formula_as_text_and_follows_its_filter(nuc):
    juniper = coded_fire()
    send(juniper, resource("=1+1"), special_needs="=SUM(A1:A9)", charge_code="@cost")
    order(juniper, "CR1")

    def exported(ending):
        return nuc.get(f"requests/export/{ending}", state="filled").getvalue()

    [line] = csv.DictReader(io.StringIO(exported("csv").decode("utf-8-sig")))
    assert (line["Special needs"], line["Ordered"]) == ("'=SUM(A1:A9)", "2026-07-22T17:10-06:00")
    assert not any(cell.startswith(("=", "@")) for cell in line.values())
    _, cells = load_workbook(io.BytesIO(exported("xlsx"))).active.iter_rows()
    assert [cell.data_type for cell in cells if "=" in str(cell.value)] == ["s", "s"]
