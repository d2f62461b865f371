"""Who has filed, at a glance."""

from django.http import HttpResponse
from django.shortcuts import render

from office.data.reading import sharing
from office.data.shared import shared_as
from office.forms.base import DayForm
from office.models import Center
from office.rules.roles import Action
from office.rules.times import local_day
from office.views.pages import Request, live
from office.web.desk import desk_of
from reporting.sit.models import FrequencyChange
from reporting.sit.rules.ledger import Tally
from reporting.sit.rules.schedule import DAY
from reporting.sit.selectors.filed import Filed, who_has_filed
from reporting.sit.selectors.schedule import current_schedule, last_reports


@live
def overview(request: Request) -> HttpResponse:
    desk, schedule = desk_of(request), current_schedule()
    form = DayForm(request.GET, zone=desk.zone)
    today = local_day(desk.now, desk.area.zone)
    # A calendar day is reported after it ends, so until noon the day before is the one in question.
    is_catching_up = schedule.covers_calendar_day and desk.now.astimezone(desk.area.zone).hour < 12
    day = (form.is_valid() and form.cleaned_data["day"]) or (
        today - DAY if is_catching_up and today > schedule.first_day else today
    )
    rows, last = shared_as((Filed, day), lambda now: (who_has_filed(day, now, schedule), last_reports()))
    fileable = {
        row.center.pk
        for row in rows
        if day <= local_day(desk.now, row.center.zone)
        and (row.center.pk not in last or last[row.center.pk].day < day)
    }

    def missed_by(row: Filed) -> int:
        if row.center.pk not in fileable or row.center.kind != Center.Kind.LOCAL:
            return 0
        missed = schedule.missed_before(day, last[row.center.pk].day if row.center.pk in last else None)
        return sum(schedule.due_at(each, row.center.zone) < desk.now for each in missed)

    context = {
        "form": form,
        "day": day,
        "before": day - DAY,
        "after": day + DAY if day < today else None,
        "rows": [
            (row, row.center.pk in fileable and request.user.may(Action.FILE_SIT, row.center), missed_by(row))
            for row in rows
        ],
        "owing": sum(row.due_at is not None for row in rows),
        "filed": sum(bool(row.report) and row.center.kind == Center.Kind.LOCAL for row in rows),
        "late": sum(bool(row.is_missing or missed_by(row)) for row in rows),
        "daily": sum((row.daily_wildfires for row in rows), Tally()),
        "to_date": sum((row.wildfires_to_date for row in rows), Tally()),
        "is_weekly": schedule.is_weekly(day),
        "is_before_the_first": day < schedule.first_day,
        "next_owed": schedule.next_owed(day),
        "switch": sharing(FrequencyChange.objects, "entered_by").first(),
    }
    return render(request, "sit/overview.html", context)
