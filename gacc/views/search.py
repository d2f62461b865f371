from django.db.models import Case, When
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from dispatch.selectors.requests import all_requests, requests_matching
from dispatch.selectors.resources import all_resources, resources_matching
from incidents.selectors.families import record_kept
from incidents.selectors.incidents import all_incidents, is_active, matches
from office.reading import sharing
from office.views.pages import Request

SUGGESTED = 8
LISTED = 50


def search(request: Request) -> HttpResponse:
    """Suggestions under the search box; on Enter, the one match or a page of them."""
    text = request.GET.get("q", "").strip()
    rank = Case(When(voided_at__isnull=False, then=2), When(is_active(timezone.now()), then=0), default=1)
    ranked = (
        sharing(all_incidents(), "complex")
        .filter(matches(text))
        .order_by(rank, *all_incidents().query.order_by)
    )
    limit = SUGGESTED if request.htmx else LISTED
    matching = list(ranked[: limit + 1]) if text else []
    found = list(dict.fromkeys(map(record_kept, matching)))
    resources = list(all_resources().filter(resources_matching(text), is_active=True)[:limit]) if text else []
    # Every incident has an E-1, so those that are still open or out come first.
    numbered = all_requests().filter(requests_matching(text), incident__voided_at=None)
    is_closed = Case(When(state__in=["open", "filled"], then=0), default=1)
    orders = list(numbered.order_by(is_closed, "-pk")[:limit]) if text else []
    if len(found) + len(resources) + len(orders) == 1 and not request.htmx:
        # Of an incident, a duplicate if one matched: its address leads on, and says why.
        return redirect((matching or resources or orders)[-1])
    context = {
        "text": text,
        "found": found[:limit],
        "has_more": len(found) > limit,
        "resources": resources,
        "orders": orders,
    }
    return render(request, "search/suggestions.html" if request.htmx else "search/results.html", context)
