"""A center's run cards, and the one proposed for a fire."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatch.forms.fields import centers_of
from dispatch.forms.run_cards import CardForm, EditZoneForm, SendCardForm, ZoneForm
from dispatch.models import ResourceRequest, ResponseZone, RunCard
from dispatch.rules.run_cards import DANGER_LEVELS, card_level
from dispatch.selectors import run_cards as cards
from dispatch.services.neighborhood import TERMS
from dispatch.services.run_cards import proposal_for, save_card, save_zone, send_card
from dispatch.views.acting import act
from dispatch.views.ordering import orderable
from incidents.models import Incident
from incidents.views.acting import refusal_of
from office.data.writing import require
from office.forms.base import changed
from office.models import Center
from office.rules.text import listed
from office.selectors.area import area_centers
from office.views.pages import Request, edits, form_page, live, page_of, posted, tell
from office.web.links import reverse

RECENT = 10


@live
def run_cards(request: Request) -> HttpResponse:
    centers = {each.code: each for each in area_centers().exclude(kind=Center.Kind.GACC)}
    with_zones = cards.all_zones().values_list("center__code", flat=True)[:1]
    likely = [
        request.GET.get("center"),
        *(each.code for each in request.user.home_centers),
        *with_zones,
        *centers,
    ]
    center = next((centers[code] for code in likely if code in centers), None)
    its = list(cards.all_cards().filter(zone__center=center))
    context = {
        "centers": centers.values(),
        "center": center,
        "zones": [(zone, _levels(zone, its)) for zone in cards.all_zones().filter(center=center)],
        "sendings": cards.all_sendings().filter(card__zone__center=center)[:RECENT],
        "may_edit": center and request.user.may(TERMS, center),
    }
    return render(request, "run_cards/list.html", context)


def _levels(zone: ResponseZone, of_the_center: list[RunCard]) -> list[dict[str, Any]]:
    own = {card.danger_level: card for card in of_the_center if card.zone_id == zone.pk}
    in_use = [level for level, card in own.items() if card.is_active]
    return [
        {
            "level": level,
            "name": name,
            "card": own.get(level),
            "as": DANGER_LEVELS.get(card_level(level, in_use) or 0),
        }
        for level, name in DANGER_LEVELS.items()
    ]


@edits
def edit_zone(request: Request, pk: int | None = None) -> HttpResponse:
    zone = get_object_or_404(cards.all_zones(), pk=pk) if pk else None
    require(request.user, TERMS, zone.center if zone else None)
    form: ZoneForm
    if zone:
        shown = {"name": zone.name, "units": zone.units, "position": zone.point, "is_active": zone.is_active}
        form = EditZoneForm(posted(request), initial=shown)
    else:
        form = ZoneForm(posted(request), initial={"center": request.GET.get("center")})
        form.fields["center"].queryset = centers_of(request.user, TERMS).exclude(kind=Center.Kind.GACC)  # type: ignore[attr-defined]
    saved = []

    def service() -> None:
        facts = changed(form) if zone else dict(form.cleaned_data)
        if "position" in facts:
            point = facts.pop("position")
            facts |= {"latitude": point and point.latitude, "longitude": point and point.longitude}
        saved.append(save_zone(by=request.user, zone_id=pk, **facts))

    return act(
        request,
        form,
        service,
        title=f"Zone: {zone}" if zone else "A response zone",
        button="Save",
        back=zone.get_absolute_url() if zone else reverse("run-cards"),
        # With no anchor, so that the page under a dialog loads anew.
        onward=lambda: saved[0].get_absolute_url().partition("#")[0],
        done="The zone is saved." if zone else "The zone is saved. Now write its cards.",
    )


@edits
def edit_card(request: Request, pk: int, level: int) -> HttpResponse:
    """A new card starts from the one that stood in for it."""
    zone = get_object_or_404(cards.all_zones(), pk=pk)
    if level not in DANGER_LEVELS:
        raise Http404
    require(request.user, TERMS, zone.center)
    card = cards.all_cards().filter(zone=zone, danger_level=level).first()
    model = card or cards.card_for(zone, level)
    initial = {
        "notify": model.notify if model else "",
        "is_active": card.is_active if card else True,
        "version": cards.card_version(card) if card else 0,
    }
    lines = list(model.lines.all()) if model else []
    form = CardForm(posted(request), center=zone.center, lines=lines, initial=initial)
    which: dict[str, Any] = {"card_id": card.pk} if card else {"zone": zone, "danger_level": level}
    return act(
        request,
        form,
        lambda: save_card(by=request.user, **which, **form.card()),
        title=f"Run card: {zone}, {DANGER_LEVELS[level].lower()} danger",
        button="Save",
        back=zone.get_absolute_url(),
        done="The card is saved.",
        template="run_cards/card.html",
    )


def history(request: Request, pk: int) -> HttpResponse:
    zone = get_object_or_404(cards.all_zones(), pk=pk)
    context = {"response_zone": zone, "page": page_of(request, cards.zone_history(zone))}
    return render(request, "run_cards/history.html", context)


def send(request: Request, pk: int) -> HttpResponse:
    incident, center = orderable(request, pk)
    likely = {"zone": cards.zone_for(incident), "danger_level": cards.last_danger_level(incident.center)}
    form = SendCardForm(posted(request), center=incident.center, initial=likely)

    def save() -> str:
        _, done = send_card(
            by=request.user,
            incident_id=pk,
            zone_id=form.cleaned_data["zone"].pk,
            danger_level=form.cleaned_data["danger_level"],
            resource_ids=form.proposed,
        )
        tell(request, _in_brief(done.requests), done.warnings)
        return incident.get_absolute_url()

    context = {
        "incident": incident,
        "refusal": refusal_of(incident),
        "sendings": cards.all_sendings().filter(incident=incident),
        **_proposed(incident, center, request.POST if form.is_bound else likely),
    }
    return form_page(
        request,
        form,
        save=save,
        title=f"Run card for {incident.name}",
        button="Send",
        back=incident.get_absolute_url(),
        template="run_cards/send.html",
        context=context,
    )


def _in_brief(orders: list[ResourceRequest]) -> str:
    """What the dispatcher says on the radio next. The log has the rest."""
    sent = [each.assignment.resource for each in orders if not each.is_open]
    asked = [f"{each.wanted} ({each.holder})" for each in orders if each.is_open and each.wanted]
    said = [f"{verb} {listed(its)}." for verb, its in (("Committed", sent), ("Asked for", asked)) if its]
    return " ".join(["The card is sent.", *said])


def proposal(request: Request, pk: int) -> HttpResponse:
    """The send form's list, as the zone or the danger level changes."""
    return render(request, "run_cards/proposal.html", _proposed(*orderable(request, pk), request.GET))


def _proposed(incident: Incident, center: Center, typed: Any) -> dict[str, Any]:
    form = SendCardForm(typed, center=incident.center)
    if not form.is_valid():
        return {}
    try:
        found = proposal_for(incident, center, **form.cleaned_data)
    except ValidationError as error:
        return {"no_card": error.messages[0]}
    return {
        "incident": incident,
        "proposal": found,
        "is_spent": cards.is_spent(found, incident),
        "is_a_lower_card": found.card.danger_level != form.cleaned_data["danger_level"],
    }
