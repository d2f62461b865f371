"""The neighborhood with its withdrawals, agreements and routes."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatch.forms import neighborhood as forms
from dispatch.forms.fields import centers_of
from dispatch.models import BorderAgreement, SpecialRoute, Withdrawal
from dispatch.rules.channels import Order, channel
from dispatch.selectors.neighborhood import agreements_in_force, neighborhood
from dispatch.services import neighborhood as services
from dispatch.services.neighborhood import TERMS
from dispatch.views.acting import act
from office.data.reading import sharing
from office.data.writing import require
from office.forms.base import DeskForm, changed
from office.models import Center
from office.rules.times import local_day, show_time
from office.selectors.area import gacc_center, our_centers
from office.views.pages import Request, edits, live, posted
from office.web.desk import desk_of
from office.web.links import reverse

RECENT = 15


@live
def neighborhood_page(request: Request) -> HttpResponse:
    user, now = request.user, desk_of(request).now
    area, centers = neighborhood(now), {center.code: center for center in our_centers()}
    chosen = request.GET.get("center") or next((center.code for center in user.home_centers), "")
    rows = [
        {
            "center": centers[code],
            "neighbors": [(to, channel(area, Order(code, code), to).is_allowed) for to in sorted(its)],
            "is_withdrawn": code in area.withdrawn,
        }
        for code, its in sorted(area.neighbors.items())
    ]
    placed = {
        code: [c.latitude, c.longitude]
        for code, c in centers.items()
        if c.latitude is not None and c.kind != Center.Kind.BASE
    }
    links = [
        {
            "ends": [placed[code], placed[to]],
            "is_open": channel(area, Order(code, code), to).is_allowed,
            "is_chosen": chosen in (code, to),
        }
        for code, its in area.neighbors.items()
        for to in sorted(its)
        if code < to and code in placed and to in placed
    ]
    in_force, withdrawals = (
        agreements_in_force(now),
        sharing(Withdrawal.objects, "center", "asked_by", "decided_by"),
    )
    gacc = centers[area.gacc]
    context = {
        "area": area,
        "rows": rows,
        "chosen": chosen,
        "drawn": {"links": links, "centers": placed, "chosen": chosen},
        "withdrawals": [
            (each, each.standing_at(now), user.may(TERMS, each.center or gacc))
            for each in withdrawals[:RECENT]
        ],
        "agreements": [
            (each, each in in_force, user.may(TERMS, each.center))
            for each in sharing(BorderAgreement.objects, "center")
        ],
        "routes": SpecialRoute.objects.filter(is_active=True),
        "is_gacc": user.may(TERMS, gacc),
    }
    return render(request, "orders/neighborhood.html", context)


def _act(request: Request, form: DeskForm, service: Any, **more: Any) -> HttpResponse:
    form.set_zone(desk_of(request).zone)
    return act(request, form, service, back=reverse("neighborhood"), **more)


def withdraw_center(request: Request) -> HttpResponse:
    require(request.user, TERMS)
    form, is_gacc = forms.CenterWithdrawalForm(posted(request)), request.user.may(TERMS, gacc_center())
    form.fields["center"].queryset = centers_of(request.user, TERMS).exclude(kind=Center.Kind.GACC)  # type: ignore[attr-defined]
    return _act(
        request,
        form,
        lambda: services.withdraw(by=request.user, **form.cleaned_data),
        title="Withdraw a center",
        button="Withdraw" if is_gacc else "Ask the GACC",
        done="The withdrawal is approved." if is_gacc else "It takes effect once the GACC approves.",
        intro="For that time it orders from no neighbor, and no neighbor from it. All goes through the GACC.",
    )


def withdraw_tactical(request: Request, is_prompted: bool = False) -> HttpResponse:
    require(request.user, TERMS, gacc_center())
    form = forms.TacticalWithdrawalForm(posted(request), initial={"ground": "level"} if is_prompted else {})
    return _act(
        request,
        form,
        lambda: services.withdraw(by=request.user, **form.cleaned_data),
        title="Withdraw the agreement for tactical resources",
        button="Withdraw",
        done="The agreement is withdrawn for tactical resources, and the centers are told.",
        intro="Crews, engines and aircraft then go through the GACC. Neighbors may still share overhead and supplies.",
        instead={"link": reverse("withdrawal-keep"), "words": "Keep the agreement"} if is_prompted else None,
    )


def keep_agreement(request: Request) -> HttpResponse:
    require(request.user, TERMS, gacc_center())
    form = forms.KeepForm(posted(request))
    return _act(
        request,
        form,
        lambda: services.keep_the_agreement(by=request.user, **form.cleaned_data),
        title="Keep the neighborhood agreement",
        button="Keep it",
        done="The agreement stays. You are asked again when the level changes.",
    )


def decide(request: Request, pk: int) -> HttpResponse:
    require(request.user, TERMS, gacc_center())
    withdrawal, form, zone = (
        get_object_or_404(Withdrawal, pk=pk),
        forms.DecisionForm(posted(request)),
        desk_of(request).zone,
    )
    until = show_time(withdrawal.ends_at, zone) if withdrawal.ends_at else "further notice"
    return _act(
        request,
        form,
        lambda: services.decide_withdrawal(
            by=request.user, withdrawal_id=pk, is_approved=form.cleaned_data["decision"] == "approve"
        ),
        title=str(withdrawal),
        button="Decide",
        done="The decision is recorded, and the centers are told.",
        intro=f"From {show_time(withdrawal.starts_at, zone)} until {until}. {withdrawal.reason}",
    )


def end(request: Request, pk: int) -> HttpResponse:
    withdrawal = get_object_or_404(Withdrawal, pk=pk)
    require(request.user, TERMS, withdrawal.center or gacc_center())
    return _act(
        request,
        DeskForm(posted(request)),
        lambda: services.end_withdrawal(by=request.user, withdrawal_id=pk),
        title=str(withdrawal),
        button="End it now",
        intro="Neighbors order straight from each other again, and are told so.",
        done="The withdrawal has ended.",
    )


@edits
def agreement(request: Request, pk: int | None = None) -> HttpResponse:
    kept = get_object_or_404(BorderAgreement, pk=pk) if pk else None
    require(request.user, TERMS, kept.center if kept else None)
    desk = desk_of(request)
    initial = {name: getattr(kept, name) for name in forms.AgreementForm.base_fields} if kept else {}
    form = (forms.EditAgreementForm if kept else forms.AgreementForm)(
        posted(request), initial=initial or {"first_date": local_day(desk.now, desk.zone)}
    )
    form.fields["center"].queryset = centers_of(request.user, TERMS).exclude(kind=Center.Kind.GACC)  # type: ignore[attr-defined]
    return _act(
        request,
        form,
        lambda: services.save_agreement(
            by=request.user, agreement_id=pk, **(changed(form) if kept else form.cleaned_data)
        ),
        title="Border agreement",
        button="Save",
        done="The agreement is on record, and the GACC is told.",
        in_columns=True,
    )
