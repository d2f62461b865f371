"""Every kind of deadline at once: across both clock changes and New Year, and with the scheduler stopped."""

from collections import Counter
from datetime import UTC, timedelta

import pytest
from django.utils import timezone

from gacc.obligations import obligations_at
from gacc.tasks import every_minute
from incidents.selectors.names import check_name
from incidents.services.accidents import record_accident
from office.models import Alert, Unit
from office.services.alerts import raise_alerts
from tests.dispatch.helpers import coded_fire, order, resource, send
from tests.dispatch.steps import place
from tests.helpers import fire, load, row, t, words

DAILY = {"ics209", "sit", "status_check"}


@pytest.mark.failure("stopped-scheduler")
def test_every_kind_goes_overdue_with_no_scheduler_and_then_has_one_late_alert(full_office, chief, evening):
    evening.shift(timedelta(days=3, hours=5))  # past the day's deadlines
    now, known = timezone.now(), set(Alert.objects.values_list("key", flat=True))
    late = [each for each in obligations_at(now) if each.deadline.is_late(now)]
    assert len({each.kind for each in late}) >= 15
    assert "The scheduler has not run since Jul 22 1710 MDT" in words(chief.get("/?center=all"))

    every_minute()
    every_minute()
    alerts = Alert.objects.exclude(stage="notice")
    new = Counter(each.key.rsplit(":", 2)[0] for each in alerts if each.key not in known)
    escalated = {each.key.rsplit(":", 2)[0] for each in alerts if each.stage in ("overdue", "escalated")}
    assert set(new.values()) == {1}
    assert {each.key for each in late} <= escalated


@pytest.mark.failure("clock-change", "wrong-day")
@pytest.mark.parametrize("night", ["2026-11-01 08:00Z", "2027-01-01 07:00Z", "2027-03-14 09:00Z"])
def test_every_running_deadline_keeps_its_hour_and_reminds_once_through_the_night(
    full_office, evening, night
):
    """The clocks change, or the year turns, in Mountain time then and in Pacific time an hour later."""
    seen = {}

    def noted(at):
        found = obligations_at(at)
        for each in found:
            seen.setdefault((each.kind, each.key), set()).add(each.due_at.astimezone(each.zone))
            if each.deadline.missed_days:
                assert each.due_at.astimezone(each.zone).date() == at.astimezone(each.zone).date(), each
        return found

    Alert.objects.all().delete()
    for hours in (-2.5, 0.5, 1.5):
        evening.move_to(t(night) + timedelta(hours=hours))
        raise_alerts(noted)
    moved = {name: times for name, times in seen.items() if len(times) > 1}
    assert {kind for kind, _ in moved} >= DAILY
    assert {name: times for name, times in moved.items() if len({each.time() for each in times}) > 1} == {}
    reminders = Counter(
        (each.key.rsplit(":", 2)[0], each.stage, each.due_at.astimezone(each.center.zone).date())
        for each in Alert.objects.select_related("center")
    )
    assert set(reminders.values()) == {1}


@pytest.mark.failure("clock-change")
@pytest.mark.parametrize("began", ["2026-11-01 01:50-06", "2027-03-14 01:50-07"])
def test_a_clock_of_so_many_hours_runs_real_ones_across_a_change(office, evening, began):
    evening.move_to(t(began))
    incident = coded_fire()
    record_accident(by=None, incident_id=incident.pk, kind="entrapment", people=1)
    place(order(incident, "CR2"), "UT-GBC", "NICC")
    send(incident, resource("Oquirrh IHC", "CR1"), status="committed")
    send(incident, resource(at="UT-UBC"), is_initial_attack=True)
    spans = {(each.kind, each.due_at.astimezone(UTC) - t(began)) for each in obligations_at(t(began))}
    hour = timedelta(hours=1)
    assert spans >= {
        ("notice", hour / 4),
        ("accident", 24 * hour),
        ("mutual_aid", 24 * hour),
        ("nicc", 48 * hour),
    }


@pytest.mark.failure("wrong-day")
def test_on_the_evening_of_december_31_the_year_is_still_the_old_one(office, evening, admin, pages, tmp_path):
    evening.move_to(t("2026-12-31 17:30-07"))
    juniper = fire("Juniper")
    asked = check_name(
        "Juniper", category=juniper.category, unit=Unit.objects.get(code="UT-UWF"), now=timezone.now()
    )
    assert asked.suggestion == "Juniper 2"

    times = dict.fromkeys(("FireDiscoveryDateTime", "ModifiedOnDateTime_dt"), "2027-01-01T00:20:00Z")
    load(tmp_path, [row(7, DispatchCenterID="WYCPC", POOProtectingUnit="WYHDD", **times)])
    assert 'href="/sit/UT-GBC/' in pages(admin).get("/sit/?day=12/31/2026").text
