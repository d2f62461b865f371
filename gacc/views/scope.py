"""What the board, the wall display and the shift hand-over share: whose work they show."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from gacc.forms import CenterForm
from gacc.selectors.due_lines import DueLine, due_lines, folded
from office.models import Center
from office.rules.obligations import Obligation
from office.rules.roles import Role
from office.selectors.area import every_center, watched_centers
from office.web.desk import Desk


def scope_of(desk: Desk, form: CenterForm) -> dict[str, Any]:
    narrowed = form.centers_shown(desk.user)
    chosen, has_own_fires = form.cleaned_data.get("center", ""), desk.user.role == Role.INCIDENT_TEAM
    return {
        "form": form,
        "has_own_fires": has_own_fires,
        "own_fires_only": has_own_fires and not chosen,
        "narrowed": narrowed,
        "whose": ", ".join(map(str, narrowed)) or desk.area.name,
        "chosen": chosen,
        "own_centers": watched_centers(desk.user),
        "centers": [each for each in every_center() if each.kind == Center.Kind.LOCAL or each in narrowed],
    }


def lines_for(desk: Desk, obligations: Sequence[Obligation], at: datetime) -> list[DueLine]:
    soon = timedelta(minutes=desk.area.warn_before_minutes)
    return folded(due_lines(obligations, user=desk.user, centers=every_center(), at=at, soon=soon))
