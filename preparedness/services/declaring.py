"""People declare the level. The worksheet only proposes."""

from collections.abc import Collection, Iterable
from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from office.data.writing import require, time_gone_by, write
from office.models import LevelChange, User
from office.rules.roles import Action
from office.rules.text import as_sentence, printable, quoted
from office.rules.times import local_day, show_day, show_time
from office.selectors.alerts import AREA_NEWS
from office.selectors.area import current_area, our_centers
from office.selectors.levels import level_in_force
from office.services.alerts import announce
from office.services.levels import set_level
from office.web.links import reverse
from preparedness.models import Declaration, LevelAction, LevelSettings, WorksheetSettings
from preparedness.rules.checklist import added_between
from preparedness.rules.inputs import HIGHEST_LEVEL
from preparedness.rules.proposals import LOWEST_LEVEL, Standing
from preparedness.selectors.proposals import standing_of
from preparedness.selectors.worksheets import worksheet_on
from preparedness.services.checklist import reconsider
from preparedness.services.recalculating import recalculate, store

AREA, NATIONAL = LevelChange.Scope.AREA, LevelChange.Scope.NATIONAL


def declare_level(
    *,
    by: User | None,
    level: int,
    concurred_by: str = "",
    reason: str = "",
    conditions: Collection[str] = (),
    effective_at: datetime | None = None,
) -> Declaration:
    """Declaring the level in force keeps it against a proposal. `conditions` are those of a step down that hold."""
    require(by, Action.SET_LEVEL)
    if not LOWEST_LEVEL <= level <= HIGHEST_LEVEL:
        raise ValidationError({"level": f"A level lies from {LOWEST_LEVEL} to {HIGHEST_LEVEL}."})
    zone = current_area().zone
    with write():
        at = time_gone_by(effective_at, zone, field="effective_at")
        before = level_in_force(AREA, at)
        declaration = Declaration(
            day=local_day(at, zone),
            level=level,
            level_before=before.level if before else None,
            concurred_by=printable(concurred_by).strip(),
            reason=printable(reason).strip(),
            entered_at=timezone.now(),
            entered_by=by,
        )
        _weigh_against_the_worksheet(declaration, before, conditions)
        _check(declaration)
        if level != declaration.level_before:
            declaration.change = set_level(by=by, level=level, reason=declaration.reason, effective_at=at)
            _tell_of(declaration.change, before, _grounds(declaration))
            if level > (declaration.level_before or 0) and declaration.change == level_in_force(
                AREA, timezone.now()
            ):
                reconsider(by=by)
        declaration.save()
    return declaration


def _weigh_against_the_worksheet(
    declaration: Declaration, before: LevelChange | None, conditions: Collection[str]
) -> None:
    if not (settings := WorksheetSettings.current()):
        return
    now, zone = declaration.entered_at, current_area().zone
    worksheet = worksheet_on(declaration.day, settings, now)
    if declaration.day == local_day(now, zone):
        store(
            worksheet, by=declaration.entered_by
        )  # so that the decision has its worksheet, in season or out
    standing = standing_of(declaration.day, worksheet if worksheet.pk else None, before, settings, zone)
    if before and declaration.level < before.level:
        _check_the_step(declaration, before, standing, conditions)
        declaration.conditions = [each for each in standing.step.conditions if each in conditions]
    declaration.points = max(worksheet.points, worksheet.latest_points) if worksheet.pk else None
    declaration.indicated_level, declaration.proposed_level = standing.indicated, standing.proposed
    # An office's first level is the one that was in force already, and no decision.
    if LevelChange.objects.filter(scope=AREA).exists():
        declaration.departures = standing.departures(declaration.level, conditions)


def _check_the_step(
    declaration: Declaration, before: LevelChange, standing: Standing, conditions: Collection[str]
) -> None:
    # A slip of the hand is taken back in one step, on its own day.
    undoes = Declaration.objects.filter(change=before, day=declaration.day, level_before=declaration.level)
    if declaration.level < before.level - 1 and not undoes.exists():
        raise ValidationError(
            {"level": f"The level comes down one step at a time: from {before.level} to {before.level - 1}."}
        )
    if unknown := [each for each in conditions if each not in standing.step.conditions]:
        raise ValidationError(
            {"conditions": f"{quoted(unknown[0])} is no condition of leaving level {before.level}."}
        )


def _check(declaration: Declaration) -> None:
    declaration.clean_fields(exclude=["change", "entered_by", "conditions", "departures"])
    faults = {}
    if declaration.level == declaration.level_before:
        if not declaration.proposed_level:
            raise ValidationError({"level": f"Level {declaration.level} is in force already."})
    elif LevelSettings.current().needs_concurrence and not declaration.concurred_by:
        faults["concurred_by"] = "The coordinating group's chair must concur. Say who gave that word."
    if declaration.departures and not declaration.reason:
        is_today = declaration.day == local_day(declaration.entered_at, current_area().zone)
        when = [] if is_today else [f"That time is on {show_day(declaration.day)}"]
        faults["reason"] = " ".join(
            map(as_sentence, [*when, *declaration.departures, "Say why you depart from it"])
        )
    if faults:
        raise ValidationError(faults)


def _grounds(declaration: Declaration) -> list[str]:
    said = []
    if declaration.points is not None:
        said.append(f"The worksheet has {declaration.points} points, level {declaration.indicated_level}")
    if declaration.concurred_by:
        said.append(f"{declaration.concurred_by} concurs")
    low, high = sorted((declaration.level, declaration.level_before or LOWEST_LEVEL))
    directions = [each.direction for each in LevelAction.objects.filter(is_active=True)]
    what = "Now called for" if high == declaration.level else "No longer called for"
    return [*said, *(f"{what}: {text}" for text in added_between(directions, low, high))]


def record_national_level(
    *, by: User | None, level: int, reason: str = "", effective_at: datetime | None = None
) -> LevelChange:
    require(by, Action.KEEP_WORKSHEET)
    with write():
        at = time_gone_by(effective_at, current_area().zone, field="effective_at")
        before = level_in_force(NATIONAL, at)
        if before and before.level == level:
            raise ValidationError({"level": f"National level {level} is on record already."})
        change = set_level(by=by, scope=NATIONAL, level=level, reason=printable(reason), effective_at=at)
        _tell_of(change, before, [])
        recalculate(WorksheetSettings.current(), timezone.now(), by=by)
    return change


def _tell_of(change: LevelChange, before: LevelChange | None, grounds: Iterable[str]) -> None:
    """One that is entered for the record, behind a later change, is no news."""
    if change != level_in_force(change.scope, timezone.now()):
        return
    area, centers = current_area(), our_centers()
    moved = f", {'up' if change.level > before.level else 'down'} from {before.level}" if before else ""
    said = [f"In force from {show_time(change.effective_at, area.zone)}", change.reason.rstrip("."), *grounds]
    people = User.objects.exclude(email="").prefetch_related("centers")
    announce(
        key=f"level:{change.pk}",
        kind=AREA_NEWS,
        title=f"{area.name if change.scope == AREA else 'National'} preparedness level {change.level}{moved}",
        reasons=list(filter(None, said)),
        link=reverse("levels"),
        centers=centers,
        effective_at=change.effective_at,
        readers=[
            *(center.email for center in centers),
            *(person.email for person in people if person.has_access()),
            *LevelSettings.current().addresses.replace(",", " ").split(),
        ],
    )
