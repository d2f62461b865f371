from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from dispatch.selectors.requests import requests_found
from dispatch.selectors.resources import resources_found
from incidents.selectors.families import record_kept
from incidents.selectors.search import best_matches
from office.views.pages import Request

SUGGESTED = 8
LISTED = 50


def search(request: Request) -> HttpResponse:
    """Suggestions under the search box; on Enter, the one match or a page of them."""
    text = request.GET.get("q", "").strip()
    limit = SUGGESTED if request.htmx else LISTED
    matching = best_matches(text, timezone.now(), most=limit + 1) if text else []
    found = list(dict.fromkeys(map(record_kept, matching)))
    resources = resources_found(text, most=limit) if text else []
    orders = requests_found(text, most=limit) if text else []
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
