"""Issuing a briefing: it is archived and its email is queued in one write, so neither happens without the other."""

import logging
from dataclasses import asdict
from datetime import date, datetime

from django.conf import settings
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import timezone

from office.data.writing import require, write
from office.models import Area, Attachment, User
from office.rules.roles import Action
from office.rules.times import at_wall_time, local_day
from office.selectors.area import current_area
from office.services.mail import queue_email
from office.web.files import pdf_name
from reporting.briefings.models import Briefing, BriefingSchedule
from reporting.briefings.pdf import briefing_pdf
from reporting.briefings.selectors.products import compose
from reporting.briefings.selectors.schedule import is_in_season, readers_of

logger = logging.getLogger(__name__)


def issue_briefing(*, by: User | None, product: str, is_scheduled: bool = False) -> Briefing:
    require(by, Action.DIRECT_REPORTING)
    now = timezone.now()
    day, document = local_day(now, current_area().zone), compose(product, now)
    content = briefing_pdf(document)  # before the write, which holds up every other writer
    with write():
        if is_scheduled and (issued := _scheduled(day).filter(product=product).first()):
            return issued  # another worker was quicker
        briefing = Briefing(
            product=product,
            day=day,
            issued_at=now,
            is_scheduled=is_scheduled,
            issued_by=by,
            document=asdict(document),
        )
        briefing.pdf = Attachment.objects.create(name=pdf_name(f"{document.title} {day}"), content=content)
        briefing.save()
        link = settings.BASE_URL + briefing.get_absolute_url()
        queue_email(
            recipients=readers_of(BriefingSchedule.objects.get(product=product)),
            subject=f"{document.title}, {day:%b} {day.day}",
            body=f"{document.as_text()}\n\n{link}\n",
            html_body=render_to_string("briefings/email.html", {"document": document, "link": link}),
            attachment=briefing.pdf,
        )
    return briefing


def _scheduled(day: date) -> QuerySet[Briefing]:
    return Briefing.objects.filter(day=day, is_scheduled=True)


def _was_set_up_between(start: datetime, end: datetime) -> bool:
    """A new office slept through no hour, and has nothing to say yet."""
    return bool(Area.history.filter(history_type="+", history_date__gt=start, history_date__lte=end).exists())


def issue_due_briefings() -> None:
    """Each goes out once a day. An hour that was slept through is made up until midnight, and not after."""
    now, zone = timezone.now(), current_area().zone
    today = local_day(now, zone)
    waiting = BriefingSchedule.objects.filter(is_on=True).exclude(
        product__in=_scheduled(today).values("product")
    )
    for schedule in waiting:
        due_at = at_wall_time(today, schedule.hour, zone)
        if now >= due_at and not _was_set_up_between(due_at, now) and is_in_season(schedule, now):
            try:
                issue_briefing(by=None, product=schedule.product, is_scheduled=True)
            except Exception:  # the others still go out, and this one is tried again in a minute
                logger.exception("The %s was not issued", schedule)
