from collections.abc import Iterator
from datetime import datetime

from office.rules.obligations import Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.text import counted
from office.rules.times import at_wall_time, local_day
from office.selectors.area import current_area, gacc_center
from office.web.links import reverse
from reporting.briefings.models import BriefingSchedule, Product
from reporting.briefings.selectors.schedule import is_still_to_go
from reporting.ics209.selectors.reports import REPORTS_FOR_ITSELF, reporting_incidents


def ranking_obligations(at: datetime) -> Iterator[Obligation]:
    """The evening summary lists fires in the GACC's order. Once it has gone out, nothing waits for that."""
    fires = set(reporting_incidents(at).filter(REPORTS_FOR_ITSELF).values_list("pk", flat=True))
    if len(fires) < 2 or not is_still_to_go(
        summary := BriefingSchedule.objects.get(product=Product.EVENING), at
    ):
        return
    gacc, zone = gacc_center(), current_area().zone
    kept = gacc.rankings.filter(day=local_day(at, gacc.zone)).first()
    if unranked := fires - {fire["incident"] for fire in (kept.fires if kept else ())}:
        page = f"{reverse('priorities')}?center={gacc.code}"
        yield Obligation(
            key="ranking",
            kind="ranking",
            center=gacc.code,
            zone=gacc.zone,
            title="Rank the fires",
            reasons=(
                f"{counted(len(unranked), 'fire')} with an open 209 not ranked today",
                "The evening summary follows this order",
            ),
            deadline=Deadline(at_wall_time(local_day(at, zone), summary.hour, zone)),
            page=page,
            link=page,
            button="Rank",
            opens=Opens.PAGE,
            action=Action.RANK_FIRES,
        )
