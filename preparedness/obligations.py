"""The day's outlooks and worksheet, a proposed change of level, and the level's actions."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta, tzinfo
from functools import partial

from django.db.models import Max

from office.models import LevelChange
from office.rules.obligations import DailyHour, Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.text import counted
from office.rules.times import at_wall_time, local_day, start_of
from office.selectors.area import current_area, gacc_center
from office.selectors.levels import level_in_force
from office.web.links import reverse
from preparedness.models import Outlook, PsaGrid, Worksheet, WorksheetSettings
from preparedness.rules.grid_counts import SECTION_OF
from preparedness.rules.outlooks import month_to_look_ahead_to
from preparedness.selectors.checklist import checklist_at
from preparedness.selectors.proposals import open_proposal, standing_of
from preparedness.selectors.worksheets import season_so_far

# The standard gives no time for these.
DECIDE_WITHIN = timedelta(hours=1)
FIRST_SHEET_WITHIN = timedelta(hours=2)
ACT_BY = time(12)  # on the next day, so that nothing turns late while the manager sleeps

Owed = partial[Obligation]


def preparedness_obligations(at: datetime) -> Iterator[Obligation]:
    zone, in_force = current_area().zone, level_in_force(LevelChange.Scope.AREA, at)
    owed = partial(Obligation, center=gacc_center().code, zone=zone)
    yield from _actions(owed, at, in_force, zone)
    day = local_day(at, zone)
    yield from _monthly_outlook(owed, day, zone)
    if not (settings := WorksheetSettings.current()):
        return
    worksheet = Worksheet.objects.filter(day=day).defer("records").first()
    if not (worksheet and worksheet.signed_at) and (season := season_so_far(day, settings)):
        yield from _daily(owed, at, settings, worksheet, zone, *season)
    if worksheet and (
        proposal := open_proposal(standing_of(day, worksheet, in_force, settings, zone), worksheet)
    ):
        yield owed(
            key=f"level:{day}:{proposal.level}",
            kind="level",
            title=proposal.title,
            reasons=proposal.reasons,
            deadline=Deadline(max(proposal.since + DECIDE_WITHIN, at_wall_time(day, settings.sign_by, zone))),
            page=worksheet.get_absolute_url(),
            link=reverse("level-set"),
            button="Decide",
            action=Action.SET_LEVEL,
            warn_before=timedelta(days=1) if proposal.is_rise else None,  # a rise is alerted at once
        )


def _monthly_outlook(owed: Owed, day: date, zone: tzinfo) -> Iterator[Obligation]:
    """Only where this month has one, so that it rests out of season."""
    if not (month := month_to_look_ahead_to(day)):
        return
    holding = Outlook.objects.filter(kind=Outlook.Kind.MONTHLY, is_withdrawn=False, last_date__gte=day)
    if (ends := holding.aggregate(day=Max("last_date"))["day"]) and ends < month:
        yield owed(
            key=f"outlook:monthly:{month}",
            kind="outlook",
            title=f"The monthly outlook for {month:%B}",
            reasons=("It is posted in the last week of the month before",),
            deadline=Deadline(start_of(month, zone)),
            page=reverse("outlooks"),
            link=f"{reverse('outlook-new')}?kind={Outlook.Kind.MONTHLY}",
            button="Write",
            action=Action.KEEP_OUTLOOKS,
            opens=Opens.PAGE,
        )


def _daily(
    owed: Owed,
    at: datetime,
    settings: WorksheetSettings,
    worksheet: Worksheet | None,
    zone: tzinfo,
    began: date,
    last_signed: date | None,
) -> Iterator[Obligation]:
    day = local_day(at, zone)
    # A CIMT may begin the season in the evening.
    not_before = [worksheet.opened_at + FIRST_SHEET_WITHIN] if worksheet and day == began else []
    hour = DailyHour(settings.sign_by, zone, zone)
    first_owed = max(began, last_signed + timedelta(days=1)) if last_signed else began
    page, said = reverse("worksheet", args=[day]), "One is owed each day of the season"
    if worksheet:
        said = f"It has {worksheet.sheet.summary}, as of {worksheet.calculated_at.astimezone(zone):%H%M}"
    yield owed(
        key="worksheet",
        kind="worksheet",
        title="Sign the preparedness worksheet",
        reasons=(said,),
        deadline=hour.running(max([hour.on(first_owed), *not_before]), at),
        page=page,
        link=page,
        button="Review",
        action=Action.SIGN_WORKSHEET,
        opens=Opens.PAGE,
    )
    entered = set(PsaGrid.objects.filter(day=day).values_list("kind", flat=True))
    for kind, section in SECTION_OF.items():
        lines = (
            [line for line in worksheet.sheet.lines.values() if line.input.section == section]
            if worksheet
            else []
        )
        lacking = [line for line in lines if line.is_incomplete or (line.age and kind not in entered)]
        if lacking or not (worksheet or kind in entered):
            yield owed(
                key=f"outlook:{kind}",
                kind="outlook",
                title=f"Today's {kind.label}",
                reasons=(f"The worksheet waits for it{f'. {lacking[0].remark}' if lacking else ''}",),
                deadline=Deadline(max([at_wall_time(day, settings.outlooks_by, zone), *not_before])),
                page=reverse("grid", args=[kind, day]),
                link=reverse("grid-edit", args=[kind, day]),
                button="Enter",
                action=Action.KEEP_OUTLOOKS,
                opens=Opens.PAGE,
            )


def _next_noon(since: datetime, zone: tzinfo) -> Deadline:
    return Deadline(at_wall_time(local_day(since, zone) + timedelta(days=1), ACT_BY, zone))


def _actions(owed: Owed, at: datetime, in_force: LevelChange | None, zone: tzinfo) -> Iterator[Obligation]:
    checklist, page = checklist_at(at, in_force), reverse("levels")
    ordered_at = checklist.situation.team_ordered_at
    prompted = [item for item in checklist.to_do if item.action.on_team_order and ordered_at]
    to_answer = partial(owed, kind="level_action", page=page, action=Action.KEEP_WORKSHEET)
    for item in prompted:
        yield to_answer(
            key=f"level-action:{item.action.pk}",
            title=item.action.text,
            reasons=("A team has been ordered in the area", f"Responsible: {item.action.responsible}"),
            deadline=_next_noon(ordered_at or at, zone),
            link=reverse("level-action", args=[item.action.pk]),
            button="Record",
        )
    # One that has a line of its own still counts, so that the figure is the page's.
    to_do = checklist.to_do if len(checklist.to_do) > len(prompted) else []
    if in_force and (to_do or checklist.to_stand_down):
        counts = {"to take": len(to_do), "to stand down": len(checklist.to_stand_down)}
        yield to_answer(
            key=f"level-actions:{in_force.pk}",
            title=f"Level {in_force.level}'s checklist",
            reasons=(", and ".join(f"{counted(n, 'action')} {what}" for what, n in counts.items() if n),),
            deadline=_next_noon(max(in_force.entered_at, ordered_at or in_force.entered_at), zone),
            link=page,
            button="Open",
            opens=Opens.PAGE,
        )
