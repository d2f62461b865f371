"""The review queues: possible duplicates, and where an import differs from what was set here."""

from functools import partial
from typing import Any, cast

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django_htmx.http import HttpResponseClientRefresh

from incidents.filters import DifferenceFilter, PairFilter
from incidents.forms.families import OtherRecordForm
from incidents.forms.fields import FireField
from incidents.models import DuplicatePair, ImportDifference, Incident
from incidents.rules.names import COMPLEX
from incidents.selectors.families import fires_reported_by, last_parent
from incidents.selectors.incidents import all_incidents
from incidents.selectors.markers import marker
from incidents.selectors.nearby import fires_near
from incidents.selectors.review import all_pairs, is_open_pair, lost_by_keeping, open_differences, open_pairs
from incidents.selectors.sources import label_of, ours_in_words
from incidents.services import duplicates
from incidents.services.differences import SETTLED, keep_ours, take_imported
from incidents.views.acting import act, permitted
from office.data.writing import require
from office.filters import DeskFilterSet
from office.forms.base import DeskForm
from office.models import Center, User
from office.rules.roles import Action
from office.rules.text import quoted
from office.selectors.area import watched_centers
from office.views.pages import Request, form_page, live, page_of, posted, tell
from office.web.desk import desk_of

_COMPARED = (
    "center", "protecting_unit", "category", "discovered_at", "position", "place", "acres", "percent_contained",
    "contained_at", "out_at", "cause", "fuel_group", "ownership", "commander", "fire_code", "complex",
    "ics209_status", "origin", "irwin_id",
)  # fmt: skip


def _own_centers(request: Request) -> list[Center]:
    """A center sees its own queue, until it asks for more."""
    return [] if "center" in request.GET or "all" in request.GET else watched_centers(request.user)


def _queue(request: Request, template: str, filters: DeskFilterSet, **context: Any) -> HttpResponse:
    own = _own_centers(request)
    rows = filters.qs if filters.is_valid() else []
    counts = {"pairs": open_pairs(own).count(), "differences": open_differences(own).count()}
    shown = {"filters": filters, "page": page_of(request, rows), "own": own, "counts": counts}
    return render(request, template, shown | context)


@live
def pair_queue(request: Request) -> HttpResponse:
    query = {"decision": DuplicatePair.Decision.OPEN, **request.GET.dict()}
    filters = PairFilter(query, all_pairs(_own_centers(request)))
    return _queue(request, "review/pairs.html", filters, decision=query["decision"])


@live
def difference_queue(request: Request) -> HttpResponse:
    filters = DifferenceFilter(request.GET, open_differences(_own_centers(request)))
    return _queue(request, "review/differences.html", filters)


@live
def pair_page(request: Request, pk: int) -> HttpResponse:
    pair, now, user = get_object_or_404(all_pairs(), pk=pk), desk_of(request).now, request.user
    rows = [(label_of(field), *(ours_in_words(one, field) for one in pair.both)) for field in _COMPARED]
    may_give_up = {one.pk: user.may(Action.REVIEW_RECORDS, one.center) for one in pair.both}
    sides = [
        {
            "incident": one,
            "other": pair.other_than(one.pk),
            "may_keep": may_give_up[pair.other_than(one.pk).pk],
            "other_is_merged": _is_in_a_merge(pair.other_than(one.pk)),
            "log": one.log.filter(is_automatic=False, struck_at=None).reverse()[:3],
        }
        for one in pair.both
    ]
    context = {
        "pair": pair,
        "is_open": DuplicatePair.objects.filter(is_open_pair(), pk=pk).exists(),
        "rows": [row for row in rows if any(row[1:])],
        "sides": sides,
        "may_decide": any(may_give_up.values()),
        "may_undo": pair.kept_id and any(may_give_up.values()),
        "markers": [marker(one, one.status_at(now)) for one in pair.both if one.point],
    }
    return render(request, "review/pair.html", context)


def _is_in_a_merge(fire: Incident) -> bool:
    return bool(fire.merged_at) or fire.children.exists()


def _decision(
    request: Request, pair: DuplicatePair, service: Any, *, done: str, **words: Any
) -> HttpResponse:
    def save() -> str:
        service(by=request.user, pair_id=pair.pk)
        tell(request, done)
        return pair.get_absolute_url()

    form, back = DeskForm(posted(request)), pair.get_absolute_url()
    title, button = words["title"], words["button"]
    return form_page(request, form, save=save, title=title, button=button, back=back, context=words)


def keep_both(request: Request, pk: int) -> HttpResponse:
    pair = get_object_or_404(all_pairs(), pk=pk)
    duplicates.require_either(request.user, pair)
    return _decision(
        request,
        pair,
        duplicates.keep_both,
        title="Both are real?",
        button="Both are real",
        intro=f"{pair.first} and {pair.second} both go on counting, and nobody is asked about them again.",
        done="Both are kept.",
    )


def keep_one(request: Request, pk: int, kept_id: int) -> HttpResponse:
    pair = get_object_or_404(all_pairs().filter(Q(first=kept_id) | Q(second=kept_id)), pk=pk)
    duplicate = pair.other_than(kept_id)
    require(request.user, Action.REVIEW_RECORDS, duplicate.center)
    kept = pair.other_than(duplicate.pk)
    return _decision(
        request,
        pair,
        partial(duplicates.keep_one, kept_id=kept_id),
        title=f"Keep {kept}?",
        button="Keep this one",
        intro=f"{duplicate} becomes its duplicate and leaves every count. Its log and reports move over, "
        f"it fills in the facts that {kept.name} lacks, and its number leads there.",
        cautions=lost_by_keeping(kept, duplicate),
        done=f"{duplicate.short_id} now leads to {kept}.",
    )


def undo(request: Request, pk: int) -> HttpResponse:
    pair = get_object_or_404(all_pairs(), pk=pk)
    duplicates.require_either(request.user, pair)
    return _decision(
        request,
        pair,
        duplicates.undo_duplicate,
        title="Undo the decision?",
        button="Undo",
        intro="The duplicate counts again, and gets back the log, reports, requests and facts that came from it. "
        "Then you can keep the other one, or say that both are real.",
        done=f"{pair} both count again.",
    )


def reopen(request: Request, pk: int) -> HttpResponse:
    require(request.user, Action.REVIEW_RECORDS)
    pair = get_object_or_404(all_pairs(), pk=pk)

    def again(*, by: User, pair_id: int) -> None:
        duplicates.report_pair(by=by, first_id=pair.first_id, second_id=pair.second_id)

    return _decision(
        request,
        pair,
        again,
        title="Review these two again?",
        button="Review again",
        done="They are up for review.",
    )


def report(request: Request, pk: int) -> HttpResponse:
    require(request.user, Action.REVIEW_RECORDS)
    incident, form = get_object_or_404(all_incidents(), pk=pk), OtherRecordForm(posted(request))
    alike = (Q(category=COMPLEX) if incident.is_complex else ~Q(category=COMPLEX)) & ~Q(
        pk__in=fires_reported_by(last_parent(incident))
    )
    cast(FireField, form.fields["other"]).offer(fires_near([incident], alike, now=desk_of(request).now))

    def save() -> str:
        pair = duplicates.report_pair(by=request.user, first_id=pk, second_id=form.cleaned_data["other"].pk)
        return pair.get_absolute_url()

    return form_page(
        request, form, save=save, title=f"Entered twice: {incident.name}", button="Compare the two",
        back=incident.get_absolute_url(), context={"intro": "You see the two side by side, then decide."},
        leads_on=True,
    )  # fmt: skip


def settle_difference(request: Request, pk: int, take: bool) -> HttpResponse:
    if not (difference := ImportDifference.objects.filter(pk=pk).first()):
        messages.warning(request, SETTLED)
        return HttpResponseClientRefresh() if request.htmx else redirect("review-differences")
    incident = permitted(request, difference.incident_id, Action.REVIEW_RECORDS)
    ours, theirs = quoted(ours_in_words(incident, difference.field)), quoted(difference.imported_value)
    if take:
        intro = f"{theirs} replaces {ours}, and later imports keep it current."
        if difference.field == "acres" and incident.children.exists():
            intro += " Fires are merged into this one: make sure that the import's size holds their acres."
    else:
        intro = f"{ours} stays. You are asked again only if the source changes from {theirs}."
    return act(
        request,
        incident,
        DeskForm(posted(request)),
        partial(take_imported if take else keep_ours, difference_id=pk),
        title=label_of(difference.field),
        button="Take the import's" if take else "Keep ours",
        done=f"{label_of(difference.field)} of {incident.name} is {theirs if take else ours}.",
        intro=intro,
    )
