from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.services.journal import Journal
from dispatch.services.ordering import order_resources
from dispatch.services.requests import require_ordering_center
from office.data.writing import write
from office.models import User
from office.rules.text import listed, quoted
from reporting.ics209.models import Ics209Report
from reporting.ics209.selectors.needs import critical_needs


def order_need(*, by: User | None, report_id: int, need: str) -> Journal:
    """`need` is the report's own words for it. The requests wait in the ordering center's inbox."""
    with write():
        report = Ics209Report.objects.select_related("incident__center").get(pk=report_id)
        require_ordering_center(by, report.incident)
        found = next((each for each in critical_needs(report) if each.need.text == need), None)
        if not found:
            raise ValidationError(
                {"need": f"{quoted(need)} is not among the critical needs of this report as it stands."}
            )
        if found.requests:
            raise ValidationError(
                {"need": f"{quoted(need)} is ordered already, as {listed(found.requests)}."}
            )
        if not found.type:
            raise ValidationError({"need": f"{quoted(need)} names no one type. Order it from the incident."})
        return order_resources(
            by=by,
            incident_id=report.incident_id,
            type=found.type,
            count=found.need.count,
            needed_at=max(found.needed_at, timezone.now()),
            special_needs=f"Critical need on the 209: {need}",
            critical_need=need,
        )
