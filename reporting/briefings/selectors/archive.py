from django.db.models import Func, OuterRef, QuerySet, Subquery

from office.data.reading import sharing
from office.models import OutboxEmail
from reporting.briefings.models import Briefing


def issues() -> QuerySet[Briefing]:
    """Adds `readers`, and `unsent` for those whose email is still waiting."""
    emails = (
        OutboxEmail.objects.filter(attachment=OuterRef("pdf"))
        .order_by()
        .values(n=Func("pk", function="COUNT"))
    )
    listed = sharing(Briefing.objects, "issued_by").annotate(
        readers=Subquery(emails), unsent=Subquery(emails.filter(sent_at=None))
    )
    return listed.order_by("-issued_at", "-pk")
