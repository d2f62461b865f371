from functools import partial
from typing import Any, cast

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from incidents.forms.families import ComplexForm, MembersForm, WithdrawForm
from incidents.forms.fields import FiresField
from incidents.rules.names import WILDFIRE
from incidents.selectors.incidents import all_incidents
from incidents.selectors.nearby import fires_near
from incidents.services.complexes import add_members, create_complex, require_withdrawer, withdraw_member
from incidents.services.facts import Saved
from incidents.views.acting import act, chosen_incidents, permitted, within_reach
from office.data.writing import require
from office.rules.roles import Action
from office.views.pages import Request, form_page, posted, tell
from office.web.desk import desk_of
from office.web.links import reverse


def _free_to_join(request: Request, in_area: bool) -> Q:
    return Q(category=WILDFIRE, complex=None, merged_into=None, in_area=in_area) & within_reach(
        request, Action.GROUP_FIRES
    )


def new_complex(request: Request) -> HttpResponse:
    require(request.user, Action.GROUP_FIRES)
    desk, chosen = desk_of(request), chosen_incidents(request)
    zone = chosen[0].center.zone if chosen else desk.zone
    form = ComplexForm(posted(request), initial={"fires": chosen, "name": request.GET.get("name")}, zone=zone)
    fitting = _free_to_join(request, all(fire.in_area for fire in chosen))
    cast(FiresField, form.fields["fires"]).offer(fires_near(chosen, fitting, now=desk.now, chosen=chosen))

    def save() -> str:
        typed = form.cleaned_data | {"fires": [fire.pk for fire in form.cleaned_data["fires"]]}
        saved = create_complex(by=request.user, **typed)
        tell(request, f"{saved.incident.name} is {saved.incident.short_id}.", saved.warnings)
        return saved.incident.get_absolute_url()

    return form_page(
        request, form, save=save, title="New complex", button="Make the complex", back=reverse("incidents"),
        template="incidents/complex_new.html",
    )  # fmt: skip


def members_add(request: Request, pk: int) -> HttpResponse:
    its_complex, chosen = permitted(request, pk, Action.GROUP_FIRES), chosen_incidents(request)
    form = MembersForm(posted(request), initial={"fires": chosen}, zone=its_complex.center.zone)
    around = [its_complex, *its_complex.members.all()]
    offered = fires_near(
        around, _free_to_join(request, its_complex.in_area), now=desk_of(request).now, chosen=chosen
    )
    cast(FiresField, form.fields["fires"]).offer(offered)

    def add(*, fires: Any, **typed: Any) -> Saved:
        return add_members(complex_id=pk, fires=[fire.pk for fire in fires], **typed)

    return act(
        request, its_complex, form, add, title="Add fires", button="Add", done="The fires have joined."
    )


def member_withdraw(request: Request, pk: int) -> HttpResponse:
    fire = get_object_or_404(all_incidents(), pk=pk)
    require_withdrawer(request.user, fire)
    name = fire.its_complex or "its complex"
    return act(
        request,
        fire,
        WithdrawForm(posted(request), zone=fire.center.zone),
        partial(withdraw_member, fire_id=pk),
        title="Withdraw",
        button="Withdraw",
        done=f"{fire.name} is withdrawn from {name}.",
        intro=f"It leaves {name} and its totals, with any fires merged into it."
        + ("" if fire.merged_at else " It reports for itself again."),
    )
