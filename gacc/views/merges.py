from collections.abc import Sequence
from functools import partial
from typing import Any, cast

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.functional import SimpleLazyObject

from gacc.merge_preview import preview_merge
from incidents.forms.actions import ReasonForm
from incidents.forms.families import FiresForm, MergeForm
from incidents.forms.fields import FiresField
from incidents.models import Incident, Merge
from incidents.rules.names import WILDFIRE
from incidents.selectors.markers import marker, perimeters_address
from incidents.selectors.nearby import fires_near
from incidents.services.merges import merge_fires, undo_merge
from incidents.views.acting import act, chosen_incidents, permitted
from office.data.writing import require
from office.rules.roles import Action
from office.rules.text import counted, listed
from office.views.pages import Request, form_page, posted, tell
from office.web.desk import desk_of
from office.web.links import reverse


def choose(request: Request) -> HttpResponse:
    """Which fires have burned together. With two or more chosen, the preview."""
    try:
        require(request.user, Action.MERGE_FIRES)
    except PermissionDenied as error:
        raise PermissionDenied(f"{error} Ask the center manager.") from error
    chosen = chosen_incidents(request)
    if len(chosen) > 1 and "choose" not in request.GET:
        return _confirm(request, chosen)
    form = FiresForm(initial={"fires": chosen})
    form.fields["fires"].widget.attrs["autofocus"] = True
    fitting = Q(
        category=WILDFIRE, merged_into=None, out_at=None, in_area=all(fire.in_area for fire in chosen)
    )
    cast(FiresField, form.fields["fires"]).offer(
        fires_near(chosen, fitting, now=desk_of(request).now, chosen=chosen)
    )
    back = chosen[0].get_absolute_url() if chosen else reverse("incidents")
    return render(
        request, "merges/choose.html", {"form": form, "back": back, "too_few": "sent" in request.GET}
    )


def _confirm(request: Request, fires: Sequence[Incident]) -> HttpResponse:
    largest = max(fires, key=lambda fire: (not fire.merged_at, fire.acres or 0))
    parent = next((fire for fire in fires if str(fire.pk) == request.GET.get("parent")), largest)
    children = [fire for fire in fires if fire != parent]
    sizes = " ".join(f"{fire.pk}:{fire.acres}:{fire.merged_into_id}" for fire in fires)
    its_form = partial(MergeForm, children=children, zone=parent.center.zone)
    typed = request.POST.copy() if request.method == "POST" else None
    form = its_form(typed, request.FILES or None, initial={**request.GET.dict(), "previewed": sizes})
    # Until the form is sent, the address carries what has been typed.
    preview = SimpleLazyObject(
        partial(_preview, request, parent, form if form.is_bound else its_form(request.GET))
    )
    if request.htmx.target == "merge-preview":
        return render(request, "merges/preview.html", {"shown": preview})

    def save() -> str:
        if typed is not None and (seen := typed.get("previewed", "").split()) != sizes.split():
            typed["previewed"] = sizes
            for child in children:  # its old size must not pass for a final size that someone typed
                if not any(size.startswith(f"{child.pk}:{child.acres}:") for size in seen):
                    name = f"acres_{child.pk}"
                    typed[name] = form.fields[name].prepare_value(child.acres)
                    form.cleaned_data[name] = child.acres
            raise ValidationError(
                "These fires changed while you were looking. Check the new preview, then merge."
            )
        merged = merge_fires(
            by=request.user,
            parent_id=parent.pk,
            children=form.chosen_children(),
            administrator=form.cleaned_data["administrator"],
            happened_at=form.cleaned_data["happened_at"],
        )
        size = counted(merged.parent.acres or 0, "acre")
        names = listed(child.name for child in children)
        tell(request, f"{merged.parent.name} has taken in {names}, and is {size}.", merged.warnings)
        return merged.parent.get_absolute_url()

    now = desk_of(request).now
    context = {
        "fires": fires,
        "parent": parent,
        "shown": preview,
        "markers": [marker(fire, fire.status_at(now)) for fire in fires if fire.point],
        "shapes": [perimeters_address(fire) for fire in fires],
    }
    return form_page(
        request, form, save=save, title=f"Merge into {parent.name}", button="Merge", back=parent.get_absolute_url(),
        template="merges/confirm.html", context=context,
    )  # fmt: skip


def _preview(request: Request, parent: Incident, form: MergeForm) -> dict[str, Any]:
    form.is_valid()
    at = form.cleaned_data.get("happened_at")
    try:
        preview = preview_merge(
            by=request.user, parent_id=parent.pk, children=form.chosen_children(), happened_at=at
        )
    except ValidationError as error:
        said = [text for errors in form.errors.values() for text in errors]
        return {"refusals": [text for text in error.messages if text not in said]}
    except PermissionDenied as error:
        return {"refusals": [str(error)]}
    return {"preview": preview}


def undo(request: Request, pk: int) -> HttpResponse:
    merge = get_object_or_404(Merge, pk=pk)
    child = permitted(request, merge.child_id, Action.MERGE_FIRES)
    size = counted(merge.final_acres, "acre")
    return act(
        request,
        child,
        ReasonForm(posted(request)),
        partial(undo_merge, merge_id=pk),
        title="Undo the merge",
        button="Undo the merge",
        done=f"{child.name} is a fire of its own again.",
        intro=f"{child.name} reports for itself again, and its {size} come off {merge.parent.name}. "
        "Growth since the merge stays where it was reported. "
        f"Resources and requests stay on {merge.parent.name}: reassign any that {child.name} needs.",
    )
