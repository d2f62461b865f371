from django.db.models import Count, Q, QuerySet

from office.reading import sharing
from reporting.briefings.models import Briefing


def issues() -> QuerySet[Briefing]:
    """Adds `readers`, and `unsent` for those whose email is still waiting."""
    unsent = Count("pdf__emails", filter=Q(pdf__emails__sent_at=None))
    listed = sharing(Briefing.objects, "issued_by").annotate(readers=Count("pdf__emails"), unsent=unsent)
    return listed.order_by("-issued_at", "-pk")
