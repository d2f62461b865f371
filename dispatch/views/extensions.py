"""Extensions: the list, one's page, and each of its steps."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatch.filters import ExtensionFilter
from dispatch.forms import days as forms
from dispatch.models import Assignment, DispatchSettings, Extension
from dispatch.pdf.days import extension_pdf
from dispatch.rules.extensions import STEPS, Desk
from dispatch.rules.lengths import LONGEST, LONGEST_WITHOUT_DAYS_OFF, Count, usual_days_off_inside
from dispatch.selectors.extensions import (
    all_extensions,
    centers_at,
    may_answer,
    name_on_record,
    steps_to_sign,
)
from dispatch.selectors.hands import both_ends, may_keep_days, receivers_of
from dispatch.selectors.neighborhood import may_order
from dispatch.services import approvals
from dispatch.services import extensions as services
from dispatch.services.guards import require_days
from dispatch.views.acting import act
from dispatch.views.days import act_on_days, latest_or_404
from office.data.writing import require
from office.rules.roles import Action, Role
from office.rules.text import listed
from office.rules.times import show_day
from office.selectors.area import gacc_center, our_centers
from office.views.pages import Request, as_id, edits, live, page_of, posted
from office.web.files import pdf_response
from office.web.links import reverse


@live
def extension_list(request: Request) -> HttpResponse:
    filters = ExtensionFilter(request.GET, all_extensions().order_by("-closed_at", "-pk"))
    found = filters.qs if filters.is_valid() else Extension.objects.none()
    gacc = gacc_center()
    waiting = [
        (each, centers_at(step.waits_on, each.assignment, gacc)[0])
        for each in found.filter(state=Extension.State.WAITING).order_by("tour__limit_day", "pk")
        if (step := each.next_step)
    ]
    context = {
        "filters": filters,
        "centers": our_centers(),
        "waiting": waiting,
        "page": page_of(request, found.exclude(state=Extension.State.WAITING)),
        "directions": DispatchSettings.current(),
        "is_gacc": request.user.may(Action.KEEP_DAYS, gacc),
    }
    return render(request, "days/extensions.html", context)


def _found(pk: int) -> tuple[Extension, Assignment]:
    extension = get_object_or_404(all_extensions(), pk=pk)
    return extension, latest_or_404(extension.assignment_id)


@live
def extension_page(request: Request, pk: int) -> HttpResponse:
    (extension, assignment), user = _found(pk), request.user
    step, is_in_force = (
        extension.next_step,
        extension.state == "approved" and extension.length == extension.tour.length,
    )
    context = {
        "extension": extension,
        "assignment": assignment,
        "zone": extension.tour.zone,
        "waits_at": step and centers_at(step.waits_on, assignment)[0],
        "may_answer": step and may_answer(user, step, assignment),
        "may_change": (extension.is_waiting or is_in_force)
        and not assignment.released_at
        and may_keep_days(user, assignment, *both_ends(assignment)),
    }
    return render(request, "days/extension.html", context)


def printed(request: Request, pk: int) -> HttpResponse:
    extension = get_object_or_404(all_extensions(), pk=pk)
    return pdf_response(extension_pdf(extension), f"Extension {extension.assignment.resource}")


def _with_its_dates(form: forms.ExtensionForm, count: Count | None) -> forms.ExtensionForm:
    if count:
        ends = (
            f"{n} is {show_day(day := count.date_of(n), this_year=day.year)}"
            for n in (LONGEST_WITHOUT_DAYS_OFF, LONGEST)
        )
        form.fields["length"].help_text = f"Days in all, or the last day. Day {' and day '.join(ends)}."
        usual = usual_days_off_inside(count.first_day, LONGEST, count.today)
        for name, day in zip(("first_day_off", "second_day_off"), usual, strict=False):
            form.fields[name].widget.attrs["placeholder"] = f"{day.month}/{day.day}"
        if usual:
            days = listed(show_day(day, this_year=day.year) for day in usual)
            form.fields["second_day_off"].help_text = f"If left blank, they are {days}."
    return form


def ask(request: Request, pk: int) -> HttpResponse:
    assignment, made = latest_or_404(pk), []
    require_days(request.user, assignment, *both_ends(assignment))
    tour, count = assignment.tour, assignment.tour.count
    length = LONGEST_WITHOUT_DAYS_OFF if tour.length < LONGEST_WITHOUT_DAYS_OFF else LONGEST
    to_sign = steps_to_sign(request.user, assignment)
    form = _with_its_dates(
        forms.ExtensionForm(posted(request), initial={"length": length}, to_sign=to_sign), count
    )

    def service() -> object:
        terms = form.terms(form.own_names)
        if not terms["days_off"]:  # those of an earlier extension stay
            del terms["days_off"]
        extension, done = services.ask_extension(
            by=request.user, assignment_id=pk, signed=form.signed, **terms
        )
        made.append(extension)
        return done

    where = assignment.request.incident.name
    return act_on_days(
        request,
        assignment,
        form,
        service,
        "Extend",
        button="Ask",
        template="days/signed_form.html",
        signed_by="The form came signed",
        intro=count and f"On {where}, {count.in_words}. Its last work day is {show_day(count.limit_day)}.",
        onward=lambda: made[0].get_absolute_url(),
        instead=may_order(request.user, *receivers_of(assignment))
        and {"link": reverse("assignment-plan-release", args=[assignment.pk]), "words": "Plan its release"},
        in_columns=True,
    )


@edits
def edit(request: Request, pk: int) -> HttpResponse:
    extension, assignment = _found(pk)
    require_days(request.user, assignment, *both_ends(assignment))
    initial = {name: getattr(extension, name) for name in ("length", "reason", "justification", "asked_by")}
    initial |= dict(zip(("first_day_off", "second_day_off"), extension.days_off, strict=False))
    form = _with_its_dates(forms.EditExtensionForm(posted(request), initial=initial), assignment.tour.count)
    return act_on_days(
        request,
        assignment,
        form,
        lambda: services.update_extension(by=request.user, extension_id=pk, **form.terms(form.changed_data)),
        "Extension",
        back=extension.get_absolute_url(),
        in_columns=True,
    )


def answer(request: Request, pk: int, step: str) -> HttpResponse:
    (extension, assignment), user = _found(pk), request.user
    if not (asked := STEPS.get(step)):
        raise Http404
    approvals.require_step(user, asked, assignment)
    is_their_own = step == "gacc" or (step == "commander" and user.role == Role.INCIDENT_TEAM)
    initial = {
        "name": str(user) if step == "gacc" else name_on_record(asked, assignment),
        "way": "in_person" if is_their_own else "phone",
    }
    # The form goes back out with the length as it is now, so that sending it again answers to that.
    typed, heard = posted(request), as_id(request.POST.get("length", ""))
    if typed is not None:
        typed = typed.copy()
        typed["length"] = str(extension.length)
    form = forms.AnswerForm(
        typed,
        initial={**initial, "length": extension.length},
        to_sign=steps_to_sign(user, assignment, after=asked),
    )
    through = f", through {show_day(extension.last_day)}" if extension.last_day else ""
    home = f" of {assignment.resource.home}" if asked.waits_on == Desk.HOME else ""

    def service() -> object:
        given = {name: form.cleaned_data[name] for name in form.own_names} | {"length": heard or None}
        return approvals.answer_step(by=user, extension_id=pk, step=step, signed=form.signed, **given)

    return act_on_days(
        request,
        assignment,
        form,
        service,
        f"Answer of {asked.who}{home}",
        button="Record",
        template="days/signed_form.html",
        signed_by="Those after them have signed too",
        back=extension.get_absolute_url(),
        intro=f"To {extension.length} days{through}. {extension.get_reason_display()}. {extension.justification}",
    )


def withdraw(request: Request, pk: int) -> HttpResponse:
    extension, assignment = _found(pk)
    require_days(request.user, assignment, *both_ends(assignment))
    form = forms.WithdrawForm(posted(request))
    return act_on_days(
        request,
        assignment,
        form,
        lambda: services.withdraw_extension(by=request.user, extension_id=pk, **form.cleaned_data),
        "Withdraw the extension",
        button="Withdraw",
        back=extension.get_absolute_url(),
        intro=f"Its length is then {extension.length_before} days.",
    )


@edits
def directions(request: Request) -> HttpResponse:
    require(request.user, Action.KEEP_DAYS, gacc_center())
    form = forms.DirectionsForm(posted(request), initial=vars(DispatchSettings.current()))
    return act(
        request,
        form,
        lambda: approvals.set_directions(by=request.user, **form.cleaned_data),
        title="Who else has a say",
        button="Save",
        back=reverse("extensions"),
        intro="Tick these while they have so directed. It holds at once for the extensions that wait.",
    )
