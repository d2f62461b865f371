from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import Feed, FeedRun, Incident
from incidents.services import feed as feed_service
from incidents.services.feed import set_feed, sync_now
from incidents.tasks import sync_feed
from incidents.wfigs import service
from tests.forms import resend
from tests.helpers import change, fresh, person, t, words
from tests.wfigs_server import serving, stall, trickle

pytestmark = pytest.mark.usefixtures("evening", "office")

BOOKMARK = t("2026-07-22 16:00Z")


@pytest.fixture
def layer(settings, monkeypatch):
    monkeypatch.setattr(service, "PAUSES_SECONDS", (0, 0))
    with serving() as layer:
        settings.FEED_URL = layer.address
        for number in range(1, 9):
            layer.put(number)
        yield layer


@pytest.fixture
def on(layer):
    set_feed(by=None, is_on=True)


def names():
    return sorted(Incident.objects.values_list("name", flat=True))


ALL = [f"Sage {number}" for number in range(1, 9)]


def test_it_asks_nothing_until_an_admin_turns_it_on(
    layer, admin, api, pages, django_capture_on_commit_callbacks
):
    sync_feed()
    with pytest.raises(ValidationError, match="The feed is off"):
        sync_now()
    typed, gacc = {"is_on": True, "every_minutes": 5}, person("gacc_manager")
    assert pages(gacc).post("/feed/settings/", typed).status_code == 403
    headers = {"If-Match": api(gacc).get("/api/v1/feed/")["ETag"]}
    assert api(gacc).patch("/api/v1/feed/", typed, headers=headers).status_code == 403
    assert "The feed is off" in words(api(gacc).post("/api/v1/feed/runs/"))
    assert (layer.asked, "WFIGS feed is off" in words(pages(admin).get("/"))) == ([], True)
    with django_capture_on_commit_callbacks(execute=True):
        resend(pages(admin), "/feed/settings/?turn_on", typed)
    assert (names(), Feed.history.get().history_user) == (ALL, admin)
    assert "WFIGS feed last worked Jul 22 1710 MDT" in words(pages(admin).get("/"))
    assert api(gacc).get("/api/v1/feed/runs/").json()["results"][0]["counts"]["created"] == 8


def test_it_pages_in_a_stable_order_and_then_asks_only_for_changes(on, layer):
    layer.put(9, GACC="NWCC")
    assert sync_now().counts["created"] == 8
    assert [asked["resultOffset"] for asked in layer.asked] == ["0", "2", "4", "6"]
    assert layer.asked[0] == {
        "where": "GACC IN ('GBCC', 'EBCC', 'WBCC', '') OR GACC IS NULL",
        "outFields": "*", "returnGeometry": "true", "outSR": "4326", "orderByFields": "OBJECTID ASC",
        "resultOffset": "0", "resultRecordCount": "2000", "f": "json",
    }  # fmt: skip
    layer.put(3, "2026-07-22T22:00Z", IncidentSize=99)
    layer.put(4, "2026-07-22T21:00Z", GACC="RMCC")
    assert sync_now().counts["updated"] == 2
    assert layer.asked[-1]["where"] == "ModifiedOnDateTime_dt >= TIMESTAMP '2026-07-22 14:00:00'"
    assert (Incident.objects.get(name="Sage 3").acres, Incident.objects.get(name="Sage 4").in_area) == (
        99,
        False,
    )
    assert (sync_now().counts["rows"], Feed.current().bookmark) == (2, t("2026-07-22 22:00Z"))


def test_a_quiet_service_is_a_run_that_worked(on, layer):
    layer.rows.clear()
    assert (sync_now().error, Feed.current().worked_at) == ("", timezone.now())


def test_rows_repeated_within_and_across_pages_come_in_once(on, layer):
    def repeat(request):
        page = layer.page(request.query)
        return request.answer(page | {"features": [layer.rows[1], *page["features"], layer.rows[1]]})

    layer.tricks = {2: repeat}
    assert (sync_now().counts["created"], names()) == (8, ALL)


def test_no_row_is_passed_over_when_others_leave_the_layer_meanwhile(on, layer):
    def drop(request):
        del layer.rows[1], layer.rows[2]

    layer.tricks = {2: drop}
    assert (sync_now().error, names()) == ("", ALL)


def test_a_change_published_late_or_dated_ahead_loses_nothing(on, layer):
    layer.put(1, "2026-07-23T20:00Z")
    sync_now()
    assert Feed.current().bookmark == timezone.now()
    layer.put(9, "2026-07-22T22:00Z")
    assert sync_now().counts["created"] == 1


FAILURES = {
    "Invalid query parameters": lambda r: r.answer(
        {"error": {"code": 400, "message": "", "details": ["Invalid query parameters"]}}
    ),
    "Too many requests": lambda r: r.answer(
        {"error": {"code": 429, "message": "Too many requests"}, "features": []}
    ),
    "HTTP 503": lambda r: r.answer(b"", 503),
    "HTTP 302": lambda r: r.answer(b"", 302, Location="/elsewhere"),
    "not JSON": lambda r: r.answer(b"<html>Sign in to the guest network</html>"),
    "not a list of features": lambda r: r.answer({"layers": []}),
    "lacks an IrwinID": lambda r: r.answer({"features": [{"attributes": {"OBJECTID": 1}}]}),
    "connection to the service failed": lambda r: r.answer(b'{"feat', Content_Length=500),
    "sends no new ones": lambda r: r.answer(r.layer.page(r.query | {"resultOffset": 0})),
    "do not follow on": lambda r: r.query["resultOffset"] != "0" and r.answer({"features": []}),
    "did not answer within": stall,
    "seconds in all": trickle,
}


@pytest.mark.parametrize("cause", FAILURES)
def test_a_run_that_fails_midway_loses_nothing_and_keeps_its_bookmark(
    on, layer, desk, monkeypatch, evening, cause
):
    sync_now()
    evening.shift(timedelta(minutes=10))
    for number in range(1, 9):
        layer.put(number, "2026-07-22T23:00Z", IncidentSize=7)
    layer.tricks = {0: FAILURES[cause], len(layer.asked) + 1: lambda request: False}
    with monkeypatch.context() as patch:
        if FAILURES[cause] in (stall, trickle):
            patch.setattr(service, "ANSWER_SECONDS" if FAILURES[cause] is stall else "RUN_SECONDS", 0.5)
        assert cause in sync_now().error
    assert (Feed.current().bookmark, Incident.objects.filter(acres=7).count()) == (BOOKMARK, 0)
    assert "feed is failing. It last worked Jul 22 1710 MDT." in words(desk.get("/"))
    assert cause in words(desk.get("/feed/"))
    assert len(layer.asked) < 15
    layer.tricks = {}
    assert (sync_now().counts["updated"], Feed.current().failures) == (8, 0)


def test_a_crash_while_storing_keeps_the_bookmark(on, layer, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(feed_service, "import_rows", lambda *given, **named: 1 / 0)
        assert "server's log" in sync_now().error
    assert (Feed.current().bookmark, sync_now().counts["created"]) == (None, 8)


def test_a_passing_fault_is_tried_again_within_the_run(on, layer):
    layer.tricks = {2: FAILURES["HTTP 503"], 3: FAILURES["not JSON"]}
    assert (sync_now().error, names()) == ("", ALL)


def test_the_task_backs_off_and_honours_retry_after(on, layer, evening):
    def minutes_to_next_run():
        runs = FeedRun.objects.count()
        for minutes in range(200):
            sync_feed()
            if FeedRun.objects.count() > runs:
                return minutes
            evening.shift(60)
        return None

    layer.tricks = {0: FAILURES["Too many requests"]}
    assert [minutes_to_next_run() for _ in range(6)] == [0, 10, 20, 40, 60, 60]
    assert len(layer.asked) == 6
    layer.tricks = {7: lambda request: request.answer(b"", 429, Retry_After=5400)}
    assert [minutes_to_next_run() for _ in range(3)] == [60, 90, 5]


def test_two_runs_never_overlap_and_a_dead_one_is_taken_over(on, layer, evening):
    Feed.objects.update(running_since=timezone.now())
    sync_feed()
    with pytest.raises(ValidationError, match="being read already"):
        sync_now()
    assert layer.asked == []
    evening.shift(timedelta(minutes=16))
    sync_feed()
    assert names() == ALL


def test_another_address_starts_from_the_beginning_and_edits_here_stay(on, layer, settings):
    sync_now()
    change(ours := Incident.objects.get(name="Sage 1"), acres=5)
    settings.FEED_URL += "?layer=2"
    assert (sync_now().asked_since, fresh(ours).acres, ours.differences.count()) == (None, 5, 1)
