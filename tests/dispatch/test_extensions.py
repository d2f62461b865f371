import io

import pytest
from django.core.exceptions import PermissionDenied
from pypdf import PdfReader

from dispatch.services.approvals import answer_step, set_directions
from dispatch.services.extensions import ask_extension, update_extension, withdraw_extension
from dispatch.services.resources import add_member
from dispatch.services.shifts import record_shift
from dispatch.services.tours import order_replacement
from gacc.tasks import every_minute
from incidents.services.teams import set_team_accounts
from office.models import Alert
from tests.dispatch.days import answered, asked, at, corrected, count_of, extended, home, july, sent
from tests.dispatch.helpers import coded_fire, now, trail
from tests.dispatch.steps import EVERY_PERMISSION, GACC, denied, owed, refused, release, send_on, told
from tests.forms import resend
from tests.helpers import change, grouped, merged, person, words


@pytest.fixture
def out(clock):
    """Elko's crew, on day 10 of a fire of UT-NUC."""
    assignment = sent(home="NV-EIC", to=coded_fire(acres=5))
    clock.move_to(at(11))
    return assignment


@pytest.fixture
def team(out):
    account = person("incident_team")
    set_team_accounts(by=None, incident_id=out.request.incident_id, accounts=[account])
    return account


def waiting():
    return [(line.center, line.title.split(": waits on ")[1]) for line in owed("extension")]


def test_each_step_waits_on_its_own_board_and_the_last_makes_it_21_days(out, team, dispatcher, pages):
    elko, stranger = person("dispatcher", "NV-EIC"), person("dispatcher", "UT-MFC")
    denied([person("viewer"), stranger, person("incident_team")], lambda by: asked(out, by=by))
    extension = asked(out, by=team)
    assert (waiting(), owed("last_day")) == ([("UT-NUC", "the resource")], [])
    with refused("Next, the resource agrees. The order is the resource, then the home supervisor, then"):
        answered(extension, "commander", by=team)
    answered(extension, "resource", by=team, way="in_person")

    assert waiting() == [("NV-EIC", "the home supervisor")]
    assert "waits on the home supervisor" in told("NV-EIC")
    assert "waits on the home supervisor" in owed("last_day")[0].reasons[-1]
    boards = [
        "Crew 7: waits on the home supervisor" in words(pages(each).get("/"))
        for each in (elko, dispatcher, team)
    ]
    assert boards == [True, False, False]
    denied([stranger], lambda by: answered(extension, "home_supervisor", by=by))
    answered(extension, "home_supervisor", by=elko)

    assert (waiting(), count_of(out).length) == ([("UT-NUC", "the incident commander")], 14)
    assert "Crew 7: waits on the incident commander" in words(pages(team).get("/"))
    denied([elko], lambda by: answered(extension, "commander", by=by))
    assert answered(extension, "commander", by=team).state == "approved"
    assert (count_of(out).last_day, waiting(), owed("last_day")) == (july(22), [], [])
    assert "Crew 7 is extended to 21 days, through Jul 22, 2026" in told("NV-EIC")
    with refused("has answered already"):
        answered(extension, "commander")


def test_an_approval_taken_by_phone_is_recorded_for_whoever_gave_it_and_prints(out, dispatcher, desk, clock):
    extension = answered(asked(out, justification="<b>Line</b> & more"), "resource")
    clock.move_to(at(11, "14:00"))
    with refused("by phone"):
        answered(extension, "home_supervisor", by=dispatcher, way="in_person")
    with refused("before the step before it"):
        answered(extension, "home_supervisor", by=dispatcher, happened_at=at(11, "11:00"))
    answered(extension, "home_supervisor", by=dispatcher, name="District FMO", happened_at=at(11, "13:00"))
    given = extension.approvals.last()
    assert (given.name, given.way, given.happened_at, given.entered_by) == (
        "District FMO",
        "phone",
        at(11, "13:00"),
        dispatcher,
    )
    pdf = PdfReader(io.BytesIO(desk.get(f"/extensions/{extension.pk}/form.pdf").content))
    text = " ".join(pdf.pages[0].extract_text().split())
    for part in (
        "Jul 15, 2026, day 14", "Jul 22, 2026, day 21", "[X] Suppression objectives", "<b>Line</b> & more",
        f"District FMO Yes, by phone or radio. Jul 11 1300 MDT Recorded by {dispatcher}", "3. The incident commander",
    ):  # fmt: skip
        assert part in text


def test_the_mac_concurs_before_the_commander_while_it_has_so_directed(out, dispatcher):
    coordinator = person("gacc_coordinator")
    extension = answered(asked(out), "resource", "home_supervisor")
    denied([dispatcher], lambda by: set_directions(by=by, mac_concurs=True))
    set_directions(by=coordinator, mac_concurs=True)
    assert waiting() == [(GACC, "the MAC group")]
    with refused("Next, the MAC group concurs"):
        answered(extension, "commander")
    denied([dispatcher], lambda by: answered(extension, "mac", by=by))
    answered(extension, "mac", by=coordinator)
    set_directions(by=coordinator, mac_concurs=False)
    assert [step.key for step, _ in answered(extension, "commander").steps] == [
        "resource",
        "home_supervisor",
        "mac",
        "commander",
    ]


def test_a_team_s_takes_the_administrator_the_commander_the_gacc_and_nicc_if_directed(clock):
    out = sent("Team 1", "CIMT", GACC)
    set_directions(by=None, nicc_agrees=True)
    extension = answered(asked(out), "administrator", "commander", "gacc")
    assert (waiting(), count_of(out).length) == ([(GACC, "NICC")], 14)
    set_directions(by=None, nicc_agrees=False)
    assert (now(extension).state, count_of(out).available_on) == ("approved", july(31))


def test_thirty_days_have_two_off_inside_and_three_after(out, clock):
    extended(out)
    clock.move_to(at(18))
    second = extended(out, length=july(31))
    count = count_of(out)
    assert (count.last_day, count.days_worked, count.dates_off_inside) == (july(31), 28, [july(19), july(20)])
    with refused("by day 21. The nearest allowed date is Jul 22"):
        update_extension(by=None, extension_id=second.pk, days_off=[july(20), july(23)])
    update_extension(by=None, extension_id=second.pk, days_off=[july(21), july(22)])
    clock.move_to(at(22))
    assert count_of(out).in_words == "day 21 of 30, a day off"
    with refused("may not exceed 30 days"):
        asked(out, length=30)
    with refused(
        "Its days off, Jul 21, 2026 and Jul 22, 2026, would not fit. The nearest allowed date is Jul 2,"
    ):
        corrected(out, first_day=july(1))
    corrected(out, first_day=july(4))
    assert count_of(out).dates_off_inside == now(second).days_off == [july(21), july(22)]
    corrected(out, first_day=july(2))
    withdraw_extension(by=None, extension_id=second.pk, reason="In error")
    assert (count_of(out).last_day, count_of(out).days_off_inside) == (july(22), ())


def test_lengths_and_reasons_that_are_not_allowed(out, clock):
    for terms, said in [
        ({"length": 31}, "may not exceed 30 days. The nearest allowed last day is Jul 31"),
        ({"length": 14}, "nearest allowed last day is Jul 16, 2026, day 15"),
        ({"length": july(1)}, "nearest allowed last day is Jul 16"),
        ({"length": 22, "days_off": [july(16)]}, "two different days off"),
        ({"reason": "overtime"}, "not a valid choice"),
    ]:
        with refused(said):
            asked(out, **terms)
    clock.move_to(at(23))
    with refused("two different days off, by Jul 22"):
        asked(out, length=30)
    asked(out, length=30, days_off=[july(16), july(17)])
    with refused("has one under way"):
        asked(out)


def test_a_state_crew_goes_past_30_days_with_a_warning(clock):
    _, done = ask_extension(by=None, assignment_id=sent(agency="State").pk, length=31, reason="military")
    assert "the federal limit" in done.warnings[0]


def test_a_no_ends_it_and_what_was_agreed_to_cannot_be_changed(out):
    extension = asked(out)
    update_extension(by=None, extension_id=extension.pk, length=18)
    answered(extension, "resource")
    with refused("Withdraw it, and ask anew"):
        update_extension(by=None, extension_id=extension.pk, length=21)
    with refused("Say why"):
        answered(extension, "home_supervisor", agrees=False)
    assert (
        answered(extension, "home_supervisor", agrees=False, remark="They are worn out").state == "declined"
    )
    assert "the home supervisor declines" in told("UT-NUC")
    assert ([line.button for line in owed("last_day")], waiting(), count_of(out).length) == (
        ["Extend"],
        [],
        14,
    )
    with refused("is declined"):
        answered(extension, "commander")


def test_one_that_waits_goes_through_a_merge_and_lapses_with_a_reassignment_or_a_release(out):
    extension, parent = asked(out), coded_fire("Parent", acres=50)
    merged(parent, out.request.incident)
    assert [line.incident_id for line in owed("extension")] == [parent.pk]
    moved = send_on(now(out.resource).assignment, coded_fire("Sage"), permissions=EVERY_PERMISSION)
    second = asked(moved)
    release(moved)
    assert ([now(each).closing_note for each in (extension, second)], waiting()) == (
        ["It was reassigned", "It was released"],
        [],
    )
    with refused("is released"):
        asked(moved)


def test_a_step_follows_the_fire_to_another_center(out):
    asked(out)
    change(out.request.incident, center="UT-RFC")
    assert waiting() == [("UT-RFC", "the resource")]


def test_the_last_approval_warns_of_a_replacement_on_order(out, clock):
    order_replacement(by=None, assignment_id=out.pk)
    extension = answered(asked(out), "resource", "home_supervisor")
    done = answer_step(by=None, extension_id=extension.pk, step="commander", name="IC")
    assert done.warnings == [
        "C-2 is to replace it, needed Jul 16, 2026 0600 MDT. Change that time, or cancel it."
    ]
    home(out, clock, 23)
    assert trail(out.request)[-1] == "Crew 7 has 3 days off, and is available on Jul 27, 2026."


def test_the_team_of_a_complex_never_loses_sight_of_a_crew_that_is_timing_out(clock, pages):
    own, account = sent(), person("incident_team")
    made = grouped(own.request.incident, coded_fire("Other"))
    clock.move_to(at(12))
    with refused("not one of your team's incidents", PermissionDenied):
        asked(own, by=account)
    set_team_accounts(by=None, incident_id=made.pk, accounts=[account])
    answered(asked(own, by=account), "resource", by=account)
    assert "waits on the home supervisor" in words(pages(account).get("/"))


def test_one_that_is_asked_early_leaves_the_one_reminder_on_day_10(clock):
    extension = asked(sent())
    for day, next_step in ((10, None), (11, "resource"), (12, "home_supervisor"), (13, None)):
        clock.move_to(at(day))
        every_minute()
        answered(extension, *filter(None, [next_step]))
    assert list(Alert.objects.filter(stage="due_soon").values_list("raised_at", flat=True)) == [at(11)]


def test_a_day_off_that_has_passed_counts_only_if_it_was_taken(out, clock):
    extension = answered(asked(out, length=30), "resource", "home_supervisor")
    clock.move_to(at(19))
    done = answer_step(by=None, extension_id=extension.pk, step="commander", name="IC")
    assert "passed while it waited: Jul 16, 2026 and Jul 17, 2026" in done.warnings[0]
    shifts, _ = record_shift(
        by=None, resource_id=out.resource_id, began_at=at(15, "06:00"), ended_at=at(15, "20:00"), days=2
    )
    assert [each.fault for each in shifts] == ["", "It falls on a mandatory day off"]
    with refused("It has a shift on Jul 15"):
        update_extension(by=None, extension_id=extension.pk, days_off=[july(15), july(20)])
    done = update_extension(by=None, extension_id=extension.pk, days_off=[july(14), july(20)])
    assert "have passed: Jul 14" in done.warnings[0]


def test_a_short_assignment_is_lengthened_to_14_by_a_correction(out):
    corrected(out, length=11)
    assert owed("last_day")[0].button == "Open"
    with refused("takes no extension. Correct its dates"):
        asked(out, length=13)


def test_an_answer_to_a_length_that_has_since_changed_is_refused_once(out, desk):
    extension = asked(out, length=30)
    address = f"/extensions/{extension.pk}/answer/resource/"
    typed = {
        "length": desk.get(address).context["form"]["length"].value(),
        "name": "Boss",
        "way": "phone",
        "agrees": "yes",
    }
    update_extension(by=None, extension_id=extension.pk, length=21)
    refusal = desk.post(address, typed)
    assert "changed from 30 days, and is now to 21 days, through Jul 22, 2026. Ask" in words(refusal)
    assert not extension.approvals.exists()
    assert (
        desk.post(address, typed | {"length": refusal.context["form"]["length"].value()}).status_code == 302
    )


def test_an_answer_offers_the_name_that_the_records_have(clock, desk):
    crew, single = sent(), sent("Pat Doe", "DIVS")
    for name, position in (("Sawyer", "FAL2"), ("Lee Roe", "crwb")):
        add_member(by=None, resource_id=crew.resource_id, name=name, position=position)
    forms = (
        desk.get(f"/extensions/{asked(out).pk}/answer/resource/").context["form"] for out in (crew, single)
    )
    assert [form.initial["name"] for form in forms] == ["Lee Roe", "Pat Doe"]


def test_the_board_s_one_button_also_leads_to_planning_the_release(clock, desk):
    out = sent()
    clock.move_to(at(12))
    assert f"/assignments/{out.pk}/plan-release/" in desk.get(owed("last_day")[0].link).text


SIGNED = {"resource": "Crew boss", "home_supervisor": "District FMO", "commander": "Battalion 2"}


def boxes(**names):
    return {f"signed_{step}": name for step, name in names.items()}


def test_a_form_that_came_signed_is_entered_at_once_and_waits_on_nobody(out, desk, dispatcher):
    resend(desk, f"/assignments/{out.pk}/extend/", boxes(**SIGNED), reason="objectives")
    given = out.tour.extensions.get().approvals.all()
    assert [(each.step, each.name, each.way, each.entered_by) for each in given] == [
        (step, name, "in_writing", dispatcher) for step, name in SIGNED.items()
    ]
    assert (count_of(out).last_day, waiting()) == (july(22), [])
    assert "is extended to 21 days" in told("NV-EIC")
    assert "waits on" not in told("NV-EIC")


def test_a_form_that_comes_back_signed_takes_one_answer(out, desk):
    address = f"/extensions/{asked(out).pk}/answer/resource/"
    later = boxes(home_supervisor="District FMO", commander="Battalion 2")
    assert "nobody signs after it" in words(
        resend(desk, address, later, name="Boss", agrees="no", remark="Tired")
    )
    resend(desk, address, later, name="Boss")
    assert count_of(out).length == 21


def test_signatures_keep_the_order_and_each_center_s_own_steps(out, dispatcher, desk):
    with refused("Next, the home supervisor approves"):
        asked(out, signed={"resource": "Crew boss", "commander": "Battalion 2"})
    with refused("takes no answer from NICC"):
        asked(out, signed={**SIGNED, "nicc": "Duty officer"})
    set_directions(by=None, mac_concurs=True)
    denied([dispatcher], lambda by: asked(out, by=by, signed={**SIGNED, "mac": "The chair"}))
    resend(desk, f"/assignments/{out.pk}/extend/", boxes(**SIGNED), reason="objectives")
    assert (waiting(), count_of(out).length) == ([(GACC, "the MAC group")], 14)
