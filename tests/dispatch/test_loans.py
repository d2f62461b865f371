import csv
from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from dispatch.models import Loan, ResourceRequest
from dispatch.obligations.plans import loan_obligations, surge_obligations
from dispatch.rules.channels import Neighborhood
from dispatch.rules.loans import Side, loan_cautions, loan_refusal, too_long
from dispatch.selectors.loans import lending_of
from dispatch.services.loans import end_loan, lend, validate_loan
from dispatch.services.reassigning import reassign
from dispatch.services.releasing import release_resources
from incidents.services.teams import set_team_accounts
from office.models import Alert
from tests.dispatch.helpers import coded_fire, now, resource, send
from tests.helpers import change, due, duplicated, grouped, merged, nothing_changes, person, t, words


def team_fire(name, **facts):
    return coded_fire(name, **{"organization": "cimt", "acres": 500, **facts})


def lent(assignment, to, by=None):
    return lend(by=by, assignment_id=assignment.pk, to_incident_id=to.pk)[0]


def standing(loan):
    found = lending_of(loan.pk, timezone.now())
    return found.lender.name, found.borrower.name, found.how_ended


def test_a_loan_needs_two_teams_in_the_same_or_adjoining_areas():
    area = Neighborhood("UT-GBC", {"UT-NUC": frozenset({"NV-EIC"}), "NV-EIC": frozenset({"UT-NUC"})})
    lender, borrower = Side("Juniper", "UT-NUC", 1), Side("Sage", "NV-EIC", 2)
    far = replace(borrower, center="NV-SFC")
    assert loan_refusal(area, lender, borrower) == loan_refusal(area, lender, Side("Sage", "UT-NUC", 2)) == ""
    assert "not a neighbor" in loan_refusal(area, lender, far)
    assert "Sage has none" in loan_refusal(area, lender, replace(borrower, team_of=None))
    assert "Juniper has none" in loan_refusal(area, replace(lender, team_of=None), borrower)
    assert "another area" in loan_refusal(area, lender, replace(borrower, in_area=False))
    no_table = Neighborhood("OR-NWC", {})
    assert (loan_refusal(no_table, lender, far), loan_cautions(area, lender, borrower)) == ("", [])
    assert "no neighbor table" in loan_cautions(no_table, lender, far)[0]


def test_a_loan_warns_only_past_72_hours():
    assert not too_long(timedelta(hours=72), 72)
    assert too_long(timedelta(hours=72, minutes=1), 72)


def test_a_loan_makes_no_order_and_is_validated_daily_until_it_ends(
    evening, dispatcher, django_assert_num_queries
):
    with django_assert_num_queries(2):
        assert [*loan_obligations(timezone.now()), *surge_obligations(timezone.now())] == []
    out, sage = send(team_fire("Juniper"), resource()), team_fire("Sage", center="NV-EIC")
    loan = lent(out, sage, by=dispatcher)
    assert ResourceRequest.objects.count() == 1
    told = Alert.objects.filter(title__startswith="Lend/lease").values_list("center__code", flat=True)
    assert set(told) == {"NV-EIC", "UT-GBC"}
    assert due("2026-07-22 23:00-06", "loan") == []
    assert [each.due_at for each in due("2026-07-23 08:00-06", "loan")] == [t("2026-07-23 18:00-06")]
    [line] = due("2026-07-25 17:11-06", "loan")
    assert line.deadline.missed_days == 2
    assert "72 hours" in line.reasons[1]

    evening.move_to(t("2026-07-25 19:00-06"))
    borrowers_center = person("dispatcher", "NV-EIC")
    for _ in range(2):
        done = validate_loan(by=borrowers_center, loan_id=loan.pk, validated_by="Operations")
    assert (loan.validations.count(), due("2026-07-25 23:00-06", "loan")) == (1, [])
    assert "72 hours" in done.warnings[-1]
    assert len(due("2026-07-26 08:00-06", "loan")) == 1
    end_loan(by=borrowers_center, loan_id=loan.pk)
    assert due("2026-07-26 08:00-06", "loan") == []
    with pytest.raises(ValidationError, match="This loan ended"):
        validate_loan(by=None, loan_id=loan.pk, validated_by="Operations")


def test_only_the_lenders_people_lend_and_only_once_at_a_time(office):
    juniper, sage = coded_fire(), team_fire("Sage", center="NV-EIC")
    out, complex_ = send(juniper, resource()), grouped(juniper, coded_fire("Aspen"))
    with pytest.raises(ValidationError, match="Juniper has none"):
        lent(out, sage)
    change(complex_, organization="cimt")
    ours, theirs = person("incident_team"), person("incident_team")
    set_team_accounts(by=None, incident_id=complex_.pk, accounts=[ours])
    set_team_accounts(by=None, incident_id=sage.pk, accounts=[theirs])
    for by in (theirs, person("dispatcher", "NV-EIC"), person("viewer")):
        with pytest.raises(PermissionDenied):
            lent(out, sage, by=by)
    loan = lent(out, sage, by=ours)
    with nothing_changes(), pytest.raises(ValidationError, match="is lent to Sage"):
        lent(out, sage)
    with pytest.raises(IntegrityError), transaction.atomic():
        Loan.objects.create(assignment=out, resource=out.resource, to_incident=sage, lent_at=timezone.now())
    with pytest.raises(PermissionDenied):
        end_loan(by=person("incident_team"), loan_id=loan.pk)
    end_loan(by=theirs, loan_id=loan.pk)
    assert standing(loan) == ("Juniper", "Sage", "Given back")


def test_a_loan_follows_merges_and_duplicates_and_ends_with_its_assignment(office):
    juniper, sage, aspen, cedar, pine = map(team_fire, ("Juniper", "Sage", "Aspen", "Cedar", "Pine"))
    loans = [lent(send(juniper, resource(f"E-{n}")), sage) for n in range(3)]
    merged(aspen, juniper)
    duplicated(sage, of=cedar)
    assert {standing(loan) for loan in loans} == {("Aspen", "Cedar", "")}

    released, moved, _ = (now(loan.resource).assignment for loan in loans)
    release_resources(by=None, assignment_ids=[released.pk])
    reassign(
        by=None, assignment_id=moved.pk, incident_id=pine.pk, permissions={"home_center": "Duty officer"}
    )
    merged(cedar, aspen)
    assert [standing(loan) for loan in loans] == [
        ("Aspen", "Cedar", "Released"),
        ("Aspen", "Cedar", "Reassigned"),
        ("Aspen", "Cedar", "The two fires became one"),
    ]
    assert list(loan_obligations(timezone.now() + timedelta(days=2))) == []
    again = lent(now(moved.resource).assignment, cedar)
    assert (standing(again), standing(loans[1])[2]) == (("Pine", "Cedar", ""), "Reassigned")
    merged(pine, cedar)
    assert standing(again) == ("Pine", "Cedar", "The two fires became one")


def test_the_pages_lend_and_export_each_days_sheet(evening, desk, dispatcher):
    juniper, sage, counts = team_fire("Juniper"), team_fire("Sage"), []
    for names in (["E-1"], ["E-2", "E-3"]):
        for name in names:
            typed = {
                "assignment": send(juniper, resource(name)).pk,
                "to_incident": sage.pk,
                "purpose": "Burnout",
            }
            assert desk.post("/lend-lease/new/", typed).status_code == 302
        with CaptureQueriesContext(connection) as queries:
            assert names[-1] in words(desk.get("/lend-lease/"))
        counts.append(len(queries))
    assert counts == [18, 18]
    first, second, _ = Loan.objects.order_by("pk")
    desk.post(f"/lend-lease/{second.pk}/end/")
    evening.move_to(t("2026-07-23 06:00-06"))
    desk.post(f"/lend-lease/{first.pk}/validate/", {"validated_by": "Operations chief"})
    assert f"{dispatcher}: Validated for Jul 23" in words(desk.get(first.get_absolute_url()))

    def sheet(day):
        text = b"".join(desk.get("/lend-lease/sheet.csv", {"day": day}).streaming_content).decode("utf-8-sig")
        return [
            (row["Resource"], row["Hours that day"], row["Validated by"])
            for row in csv.DictReader(text.splitlines())
        ]

    assert sheet("7/21") == []
    assert [row[:2] for row in sheet("7/22")] == [("E-1", "6.8"), ("E-2", "0.0"), ("E-3", "6.8")]
    assert sheet("7/23") == [("E-1", "6.0", "Operations chief"), ("E-3", "6.0", "")]
    assert b"".join(desk.get("/lend-lease/sheet.xlsx").streaming_content).startswith(b"PK")
    assert desk.get("/lend-lease/sheet.csv", {"day": "soon"}).status_code == 400


def test_the_api_lends_patches_validates_and_ends(api, dispatcher):
    client, out, sage = api(dispatcher), send(team_fire("Juniper"), resource()), team_fire("Sage")
    made = client.post("/api/v1/loans/", {"assignment": out.pk, "to_incident": sage.pk}, format="json")
    assert made.status_code == 201
    address, version = f"/api/v1/loans/{made.data['id']}/", {"format": "json", "HTTP_IF_MATCH": made["ETag"]}
    assert client.patch(address, {"to_incident": out.request.incident_id}, **version).status_code == 400
    assert client.patch(address, made.json() | {"purpose": "Burnout"}, **version).data["purpose"] == "Burnout"
    assert client.patch(address, {"purpose": "Mop-up"}, **version).status_code == 412
    assert len(client.post(f"{address}validate/", {"validated_by": "Operations"}).data["validations"]) == 1
    assert client.get("/api/v1/loans/?running=true").data["results"][0]["resource_name"] == "E-341"
    assert client.post(f"{address}end/").data["how_ended"] == "Given back"
    assert client.get("/api/v1/loans/?running=true").data["count"] == 0
    assert b"Burnout" in b"".join(client.get("/api/v1/loans/export/csv/").streaming_content)


def test_a_resource_s_page_shows_its_loan_and_an_end_before_a_validation_warns(desk, evening):
    loan = lent(send(team_fire("Juniper"), engine := resource()), team_fire("Sage"))
    assert "To Sage since" in words(desk.get(engine.get_absolute_url()))
    evening.shift(timedelta(days=1))
    validate_loan(by=None, loan_id=loan.pk, validated_by="Operations")
    [warning] = end_loan(by=None, loan_id=loan.pk, happened_at=loan.lent_at + timedelta(hours=1)).warnings
    assert warning == "It was validated after that, Jul 23, 2026 1710 MDT."
    assert "To Sage since" not in words(desk.get(engine.get_absolute_url()))


def test_a_running_loan_shows_on_both_incidents_and_the_status_board(desk):
    juniper, sage = team_fire("Juniper"), team_fire("Sage")
    loan = lent(send(juniper, resource()), sage)
    shown = {
        juniper.get_absolute_url(): "E-341 is lent to Sage, since",
        sage.get_absolute_url(): "E-341 is on loan from Juniper, since",
        "/resources/": "Lent to Sage",
    }
    assert [said in words(desk.get(address)) for address, said in shown.items()] == [True] * 3
    end_loan(by=None, loan_id=loan.pk)
    assert [said in words(desk.get(address)) for address, said in shown.items()] == [False] * 3
