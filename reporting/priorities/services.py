from collections.abc import Mapping, Sequence

from django.core.exceptions import ValidationError
from django.utils import timezone

from office.data.writing import StaleVersion, require, save, write
from office.models import Center, User
from office.rules.roles import Action
from office.rules.text import listed, quoted
from office.rules.times import local_day
from reporting.priorities.models import Ranking
from reporting.priorities.rules import CRITERIA, Scores
from reporting.priorities.selectors import Worksheet, worksheet


def keep_ranking(
    *,
    by: User | None,
    center: Center,
    version: int,
    order: Sequence[int] | None,
    scores: Mapping[int, Scores],
) -> Ranking:
    """Keep today's order: a center's own, or the GACC's for the area. With no `order`, the scores decide.

    `version` is that of today's ranking as it was read, and 0 if there was none.
    """
    require(by, Action.RANK_FIRES, center)
    if center.kind not in (Center.Kind.LOCAL, Center.Kind.GACC):
        raise ValidationError({"center": f"{center} ranks no fires."})
    with write():
        now = timezone.now()
        sheet = worksheet(center, local_day(now, center.zone), now)
        if version != sheet.version:
            raise StaleVersion
        _refuse_strangers(sheet, order or (), scores)
        sheet = sheet.arranged(order or (), scores)
        ranking = sheet.kept if sheet.kept and version else Ranking(center=center, day=sheet.day)
        ranking.fires = (sheet.proposed() if order is None else sheet).as_kept()
        ranking.version, ranking.ranked_at, ranking.ranked_by = version + 1, now, by
        save(ranking, by=by)
    return ranking


def _refuse_strangers(sheet: Worksheet, order: Sequence[int], scores: Mapping[int, Scores]) -> None:
    if not sheet.candidates:
        raise ValidationError(f"{sheet.center} has no fire with an open 209 to rank.")
    if strangers := sorted({*order, *scores} - {each.incident.pk for each in sheet.candidates}):
        raise ValidationError(
            {"fires": f"Incident {strangers[0]} is not among {sheet.center}'s fires with an open 209."}
        )
    if len(set(order)) < len(order):
        raise ValidationError({"fires": "A fire is listed twice."})
    for criterion, score in (pair for given in scores.values() for pair in given.items()):
        if criterion not in CRITERIA:
            raise ValidationError({"fires": f"{quoted(criterion)} is not one of {', '.join(CRITERIA)}."})
        if score not in sheet.scale:
            raise ValidationError({"fires": f"The scores are {listed(sheet.scale)}."})
