from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.http import HttpResponse

from incidents.forms.facts import EditForm
from incidents.selectors.sources import as_it_was
from incidents.services.editing import EditConflict, update_incident
from incidents.services.guards import OF_ITS_FIRES
from incidents.views.acting import permitted, refusal_of
from office.data.history import in_words
from office.rules.text import counted
from office.views.pages import Request, form_page, tell


@dataclass(frozen=True)
class Part:
    title: str
    names: tuple[str, ...]
    template: str = "form.html"


SECTIONS = {
    "What and whose": (
        "name", "protecting_unit", "category", "center", "unprotected_reason", "other_gacc", "name_is_unsuitable",
    ),
    "Where": ("position", "place", "ownership"),
    "Size and stages": (
        "acres", "percent_contained", "fuel_group", "cause", "discovered_at", "contained_at", "controlled_at",
        "out_at",
    ),
    "Management": (
        "commander", "organization", "personnel", "full_suppression_percent", "fire_code", "is_abcd_misc",
        "charge_method", "charge_reason", "remarks",
    ),
    "Cost and losses": ("cost", "fatalities", "injuries", "structures_destroyed", "structures_threatened"),
}  # fmt: skip
WHOLE = Part("Edit", tuple(name for names in SECTIONS.values() for name in names), "incidents/edit.html")
SIZE = Part("Size", ("acres", "percent_contained", "fuel_group", "happened_at"))
STAGES = Part("Stages", ("contained_at", "controlled_at", "out_at", "percent_contained"))
COMMAND = Part("Command", ("commander", "organization", "happened_at"))
FUEL = Part("Fuel", ("fuel_group",))
CHARGES = Part("Charge method", ("charge_method", "fire_code", "charge_reason"))

_NOT_FOR_A_COMPLEX = {
    *OF_ITS_FIRES,
    "position",
    "place",
    "ownership",
    "cause",
    "discovered_at",
    "category",
    "unprotected_reason",
    "is_abcd_misc",
}
_NOT_FOR_A_FIRE = {"charge_method", "charge_reason"}


def edit(request: Request, pk: int, part: Part) -> HttpResponse:
    incident = permitted(request, pk)
    typed = request.POST.copy() if request.method == "POST" else None
    version = request.POST.get("version", "")
    read = as_it_was(incident, int(version)) if version.isdecimal() and len(version) < 10 else None
    left_out = _NOT_FOR_A_COMPLEX if incident.is_complex else _NOT_FOR_A_FIRE
    names = [name for name in part.names if name not in left_out]
    if part is SIZE and (read or incident).fuel_group:  # asked for here only until it is known
        names = [name for name in names if name != "fuel_group"]
    form = EditForm(typed, user=request.user, incident=read or incident, names=names)

    def save() -> str:
        changes = form.changes()
        # A size typed with a time is a reading for that time, even if it is today's size.
        if form.cleaned_data.get("happened_at") and "acres" in names and not changes:
            changes = form.facts(["acres"])
        try:
            saved = update_incident(
                by=request.user,
                incident_id=pk,
                version=form.cleaned_data["version"],
                merge=True,
                happened_at=form.cleaned_data.get("happened_at"),
                add_unit=True,
                **changes,
            )
        except EditConflict as conflict:
            raise _rebase(form, conflict) from conflict
        size = saved.incident.acres
        became = (
            counted(size, "acre") if part is SIZE and "acres" in changes and size is not None else "saved"
        )
        tell(
            request,
            f"{saved.incident.name} is {became}." if changes else "Nothing was changed.",
            saved.warnings,
        )
        return incident.get_absolute_url()

    if typed is not None and not version:  # refused this once, with the typing kept for another try
        form.full_clean()
        typed["version"] = str(incident.version)
    sections = (
        {title: [form[name] for name in its if name in names] for title, its in SECTIONS.items()}
        if part is WHOLE
        else {}
    )
    return form_page(
        request,
        form,
        save=save,
        title=f"{part.title}: {incident.name}",
        button="Save",
        back=incident.get_absolute_url(),
        template=part.template,
        context={"incident": incident, "sections": sections, "refusal": refusal_of(incident)},
    )


def _rebase(form: EditForm, conflict: EditConflict) -> ValidationError:
    """Move the form onto the newest version, keep the typing, and show the other value beside it."""
    theirs = conflict.incident
    typed = set(form.changed_data) - ({"remarks"} - set(form.changes())) - {"version"}
    for name, value in EditForm.values_of(theirs).items():
        if name in form.fields and name not in typed:
            shown = form.fields[name].prepare_value(value)
            form.data[name] = "" if shown is None or shown is False else str(shown)  # type: ignore[index]
    errors = {}
    for name in conflict.fields:
        is_point = name in ("latitude", "longitude")
        value = str(theirs.point or "") if is_point else in_words(theirs, name, theirs.center.zone)
        who = theirs.local_fields.get(name, {}).get("by", "An import")
        became = f"“{value}”" if value else "blank"
        errors["position" if is_point else name] = (
            f"{who} changed this to {became} while you were typing. Save again to put yours in its place."
        )
    return ValidationError(errors)
