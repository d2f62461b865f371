from datetime import timedelta

import pytest
import time_machine
from django.core import mail

from gacc.tasks import every_minute
from incidents.services.voiding import void_incident
from office.models import Alert, OutboxEmail
from reporting.ics209.services.filings import record_filing, withdraw_filing
from tests.helpers import fire, person, t


@pytest.fixture
def clock():
    with time_machine.travel(t("2026-07-22 12:00-06"), tick=False) as traveller:
        yield traveller


@pytest.fixture
def owing(clock, office):
    person("dispatcher", "UT-NUC", email="nuc@example.org")
    person("dispatcher", "NV-EIC", email="elko@example.org")
    person("intel_coordinator", email="intel@example.org")
    return fire(acres=400)


def tick(clock, *times):
    for text in times:
        clock.move_to(t(text))
        every_minute()


def stages():
    return list(Alert.objects.order_by("id").values_list("stage", flat=True))


def test_each_stage_is_raised_once_however_often_the_task_runs(clock, owing):
    tick(clock, "2026-07-22 16:59-06")
    assert stages() == []
    tick(
        clock,
        *(
            f"2026-07-22 {hour}-06"
            for hour in ("17:00", "17:00", "18:00", "18:01", "18:59", "19:00", "23:59")
        ),
    )
    tick(clock, "2026-07-23 00:01-06")
    assert stages() == ["due_soon", "overdue", "escalated"]
    assert [(message.to[0], message.subject.split(":")[0]) for message in mail.outbox] == [
        ("nuc@example.org", "Due soon"),
        ("nuc@example.org", "Late"),
        ("intel@example.org", "Late, GACC told"),
        ("nuc@example.org", "Late, GACC told"),
    ]


@pytest.mark.parametrize(
    ("back_at", "stage"), [("2026-07-22 18:20-06", "overdue"), ("2026-07-23 06:00-06", "escalated")]
)
@pytest.mark.failure("stopped-scheduler")
def test_a_scheduler_stopped_across_a_deadline_is_warned_of_and_sends_one_late_alert(
    clock, owing, desk, back_at, stage
):
    tick(clock, "2026-07-22 16:00-06")
    assert "scheduler" not in desk.get("/").text.replace('id="scheduler"', "")
    clock.move_to(t(back_at))
    page = desk.get("/").text
    assert "due-line late" in page
    assert "The scheduler has not run since Jul 22 1600 MDT" in page
    tick(clock, back_at, back_at)
    assert [(alert.stage, alert.due_at) for alert in Alert.objects.all()] == [
        (stage, t("2026-07-22 18:00-06"))
    ]
    assert "The scheduler has" not in desk.get("/").text


@pytest.mark.parametrize(
    ("eve", "due_at"),
    [("2026-03-07 12:00-07", "2026-03-08 18:00-06"), ("2026-10-31 12:00-06", "2026-11-01 18:00-07")],
)
@pytest.mark.failure("clock-change")
def test_the_day_of_a_clock_change_has_one_reminder_at_the_right_hour(clock, office, eve, due_at):
    clock.move_to(t(eve))
    record_filing(by=None, incident_id=fire(acres=400).pk)
    for _ in range(64):
        clock.shift(timedelta(minutes=30))
        every_minute()
    reminder = Alert.objects.get(stage="due_soon")
    assert (reminder.due_at, reminder.raised_at) == (t(due_at), t(due_at) - timedelta(hours=1))


@pytest.mark.failure("void-lingers")
def test_nothing_is_raised_for_a_filed_report_or_a_void_fire(clock, owing):
    record_filing(by=None, incident_id=owing.pk)
    void_incident(by=None, incident_id=fire("Other", acres=900).pk, reason="Entered twice")
    tick(clock, "2026-07-22 18:30-06")
    assert stages() == []


def test_an_email_is_marked_sent_only_once_it_is(clock, owing, monkeypatch):
    def refuse(*args):
        raise ConnectionRefusedError("no mail server")

    with monkeypatch.context() as patch:
        patch.setattr("django.core.mail.backends.locmem.EmailBackend.send_messages", refuse)
        tick(clock, "2026-07-22 17:00-06")
    assert list(OutboxEmail.objects.values_list("sent_at", "last_error")) == [(None, "no mail server")]
    tick(clock, "2026-07-22 17:01-06", "2026-07-22 17:30-06")
    assert len(mail.outbox) == 1
    assert OutboxEmail.objects.get().sent_at == t("2026-07-22 17:01-06")


def test_an_unsuitable_name_does_not_leave_the_office(clock, office):
    person("dispatcher", "UT-NUC", email="nuc@example.org")
    fire("Rude Word", acres=400, name_is_unsuitable=True)
    tick(clock, "2026-07-22 17:00-06")
    assert "2026-UTUWF-000001" in mail.outbox[0].subject
    assert "Rude" not in mail.outbox[0].subject + mail.outbox[0].body


def test_a_dispatcher_sees_their_centers_alerts_until_read(clock, owing, desk):
    fire("Elsewhere", acres=400, center="UT-MFC", protecting_unit="UT-MLF")
    tick(clock, "2026-07-22 17:00-06")
    page = desk.get("/alerts/")
    assert [alert.title for alert in page.context["page"]] == ["209 initial, Juniper"]
    assert page.context["desk"].unread_alerts == 1
    assert desk.post("/alerts/read/", follow=True).context["desk"].unread_alerts == 0


def still_due():
    return list(Alert.objects.order_by("id").values_list("is_open", flat=True))


def test_alerts_step_back_once_answered_and_return_if_the_answer_is_taken_back(clock, owing, desk):
    fire("Other", acres=900)
    tick(clock, "2026-07-22 17:00-06", "2026-07-22 18:01-06")
    assert "No longer due" not in desk.get("/alerts/").text
    record_filing(by=None, incident_id=owing.pk)
    tick(clock, "2026-07-22 18:02-06")
    assert desk.get("/alerts/").text.count("No longer due") == 2
    listed = desk.get("/alerts/?is_open=true").context["page"]
    assert [alert.title for alert in listed] == ["209 initial, Other"] * 2
    withdraw_filing(by=None, filing_id=owing.filings.get().pk)
    tick(clock, "2026-07-22 18:03-06")
    assert still_due() == [True] * 4


def test_the_alerts_of_missed_days_stay_open_and_those_of_answered_days_stay_closed(clock, owing):
    tick(clock, "2026-07-22 17:00-06")
    record_filing(by=None, incident_id=owing.pk)
    tick(clock, "2026-07-22 17:01-06", *(f"2026-07-{day} 19:00-06" for day in (23, 24, 25)))
    assert still_due() == [False, True, True, True]


@pytest.mark.parametrize(("fires", "emails"), [(10, 10), (11, 1)])
def test_over_ten_alerts_of_one_kind_in_a_minute_are_one_email(office, evening, fires, emails):
    person("dispatcher", "UT-NUC", email="night@example.org")
    names = [fire(f"Start {number} East", acres=400).name for number in range(fires)]
    every_minute()
    assert (len(mail.outbox), Alert.objects.count()) == (emails, fires)
    assert [name for name in names if not any(name in sent.body for sent in mail.outbox)] == []
