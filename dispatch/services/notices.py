from collections.abc import Collection
from datetime import datetime, timedelta

from django.core.exceptions import ValidationError

from dispatch.models import DispatchSettings, Notice, Resource, ResourceRequest
from dispatch.selectors.neighborhood import may_order
from dispatch.services.guards import require_any, time_after
from dispatch.services.journal import Journal
from office.data.writing import write
from office.models import Center, User
from office.selectors.area import gacc_center
from office.web.links import reverse


def give_notice(
    journal: Journal,
    kind: Notice.Kind,
    text: str,
    *,
    center: Center,
    at: datetime,
    resource: Resource | None = None,
    request: ResourceRequest | None = None,
    due_at: datetime | None = None,
) -> None:
    """The change itself tells the GACC. What the GACC does itself needs no acknowledging."""
    gacc = gacc_center()
    notice = Notice(kind=kind, text=text, center=center, resource=resource, request=request)
    notice.happened_at, notice.entered_by = at, journal.by
    notice.due_at = due_at or at + timedelta(minutes=DispatchSettings.current().notice_minutes)
    if notice.is_to_the_gacc:
        journal.tell(gacc, f"{center}: {text}", reverse("notices"))
        if journal.is_at(gacc):
            notice.answered_at, notice.answered_by = at, journal.by
    notice.save()


def answer_notices(
    *, by: User | None, notice_ids: Collection[int], spoke_to: str = "", happened_at: datetime | None = None
) -> list[Notice]:
    """With `spoke_to` the center logs its call. Without, the GACC acknowledges. A repeat changes nothing."""
    with write():
        notices = list(Notice.objects.filter(pk__in=notice_ids).select_related("center"))
        for notice in notices:
            require_any(by, notice.center)
            if not spoke_to.strip():
                _check_acknowledging(by, notice)
            if not notice.answered_at:
                at = time_after(happened_at, notice.happened_at, notice.center.zone, what="the change itself")
                notice.answered_at, notice.answered_by, notice.spoke_to = at, by, spoke_to.strip()
                notice.save()
    return notices


def _check_acknowledging(by: User | None, notice: Notice) -> None:
    if not (notice.is_to_the_gacc and may_order(by, gacc_center())):
        raise ValidationError({"spoke_to": "Say whom you reached."})
