"""Keeping the area current from the public WFIGS service."""

import logging
from datetime import datetime, timedelta

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import Feed, FeedRun
from incidents.services.importing import IncidentImportReport, import_rows
from incidents.wfigs.files import rows_of
from incidents.wfigs.service import FeedError, fetch_table, where_clause
from office.data.writing import require, save, write
from office.models import User
from office.rules.roles import Action
from office.selectors.area import current_area

logger = logging.getLogger(__name__)

SOURCE_NAME = "the WFIGS feed"
# A change can reach the public layer after a later one has. Reading a row twice does no harm.
OVERLAP = timedelta(hours=2)
LONGEST_BACKOFF = timedelta(hours=1)
LONGEST_WAIT_ASKED = timedelta(hours=24)
GIVEN_UP_AFTER = timedelta(minutes=15)
RUNS_KEPT = 50
PROBLEMS_KEPT = 100
IS_OFF = "The feed is off. An admin turns it on under Import, or with `gacc sync --on`."


def set_feed(*, by: User | None, is_on: bool | None = None, every_minutes: int | None = None) -> Feed:
    require(by, Action.ADMINISTER)
    with write():
        feed = Feed.current()
        feed.is_on = feed.is_on if is_on is None else is_on
        feed.every_minutes = feed.every_minutes if every_minutes is None else every_minutes
        feed.clean_fields()
        feed.next_run_at = timezone.now() if feed.is_on else None
        save(feed, by=by)
    return feed


def ask_for_run(*, by: User | None) -> Feed:
    """The next worker that looks will run it, whatever the backoff."""
    require(by, Action.IMPORT_INCIDENTS)
    with write():
        if not Feed.objects.filter(is_on=True).update(next_run_at=timezone.now()):
            raise ValidationError(IS_OFF)
    return Feed.current()


def sync_if_due() -> FeedRun | None:
    if not _is_due(Feed.current()):  # so that an idle minute takes no lock
        return None
    with write():
        if not _is_due(feed := Feed.current()):
            return None
        started_at = _claim()
    return _run(feed, started_at, from_start=False)


def sync_now(*, from_start: bool = False) -> FeedRun:
    with write():
        if not (feed := Feed.current()).is_on:
            raise ValidationError(IS_OFF)
        if _is_running(feed):
            raise ValidationError("The feed is being read already. Try again in a few minutes.")
        started_at = _claim()
    return _run(feed, started_at, from_start=from_start)


def _is_running(feed: Feed) -> bool:
    return feed.running_since is not None and timezone.now() - feed.running_since < GIVEN_UP_AFTER


def _is_due(feed: Feed) -> bool:
    return feed.is_on and not _is_running(feed) and (feed.next_run_at or timezone.now()) <= timezone.now()


def _claim() -> datetime:
    now = timezone.now()
    Feed.objects.update(running_since=now)
    return now


def _run(feed: Feed, started_at: datetime, *, from_start: bool) -> FeedRun:
    """Every page is fetched before any is stored, and the bookmark moves only once all of it is."""
    bookmark = feed.bookmark if feed.address == settings.FEED_URL and not from_start else None
    run = FeedRun(started_at=started_at, asked_since=bookmark and bookmark - OVERLAP)
    report, wait = IncidentImportReport(), timedelta(0)
    try:
        table = fetch_table(settings.FEED_URL, where_clause(run.asked_since, current_area().gacc_codes))
        if table.rows:
            import_rows(rows_of(table, report, now=timezone.now()), report, by=None, source_name=SOURCE_NAME)
    except FeedError as error:
        run.error, wait = str(error), min(error.wait, LONGEST_WAIT_ASKED)
    except Exception:
        logger.exception("The feed stopped")
        run.error = "The run stopped on an error, which is in the server's log."
    except KeyboardInterrupt:
        with write():
            Feed.objects.update(running_since=None)
        raise
    interval = timedelta(minutes=feed.every_minutes)
    state: dict[str, object] = {"running_since": None, "last_error": run.error}
    if run.error:
        backoff = min(interval * 2 ** min(feed.failures + 1, 10), max(LONGEST_BACKOFF, interval))
        state |= {"failures": feed.failures + 1, "next_run_at": timezone.now() + max(backoff, wait)}
    else:
        run.counts = report.as_json()
        run.problems = run.counts.pop("problems")[:PROBLEMS_KEPT]
        # A row dated ahead must not carry the bookmark past changes that are yet to be made.
        newest = report.newest_change_at and min(report.newest_change_at, started_at)
        state |= {
            "address": settings.FEED_URL,
            "bookmark": max(filter(None, (bookmark, newest)), default=None),
            "worked_at": timezone.now(),
            "failures": 0,
            "next_run_at": started_at.replace(second=0, microsecond=0) + interval,
        }
    with write():
        Feed.objects.update(**state)
        run.save()
        FeedRun.objects.filter(pk__lte=run.pk - RUNS_KEPT).delete()
    return run
