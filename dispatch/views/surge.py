"""Surge packages: the list, each one's page, and its moves."""

from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatch.forms.assignments import ReleaseForm
from dispatch.forms.surge import MoveForm, PackageForm
from dispatch.rules.surge import stay_warning
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.surge import Progress, all_packages, package_version
from dispatch.services import surge as services
from dispatch.views.acting import act
from office.data.reading import sharing
from office.forms.base import drop_fields
from office.rules.text import listed
from office.selectors.area import gacc_center
from office.views.pages import Request, edits, live, page_of, posted
from office.web.desk import desk_of
from office.web.links import reverse


def _found(pk: int) -> Progress:
    return Progress(get_object_or_404(all_packages(), pk=pk))


@live
def package_list(request: Request) -> HttpResponse:
    page = page_of(request, all_packages().order_by(F("released_at").desc(nulls_first=True), "-pk"))
    context = {
        "page": page,
        "rows": [Progress(each) for each in page],
        "is_gacc": may_order(request.user, gacc_center()),
    }
    return render(request, "surge/list.html", context)


@live
def package_page(request: Request, pk: int) -> HttpResponse:
    progress = _found(pk)
    context = {
        "progress": progress,
        "package": progress.package,
        "split_off": progress.split_off,
        "stops": [(stop, stay_warning("this", stop.days)) for stop in progress.stops],
        "steps": sharing(progress.package.steps, "entered_by"),
        "may_act": not progress.package.released_at and may_order(request.user, gacc_center()),
    }
    return render(request, "surge/package.html", context)


@edits
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    services.require_gacc(request.user)
    progress, initial, saved = _found(pk) if pk else None, {}, []
    if progress:
        package = progress.package
        initial = {"name": package.name, "objective": package.objective, "version": package_version(package)}
    form = PackageForm(
        posted(request),
        stops=progress.stops if progress else [],
        members=progress.resources if progress else [],
        asked=posted(request) or request.GET,
        at=desk_of(request).now,
        initial=initial,
    )

    def service() -> object:
        package, done = services.save_package(by=request.user, package_id=pk, **form.package())
        saved.append(package)
        return done

    return act(
        request,
        form,
        service,
        title=f"Surge package: {progress.package}" if progress else "A surge package",
        button="Save",
        back=progress.package.get_absolute_url() if progress else reverse("surge-packages"),
        onward=lambda: saved[0].get_absolute_url(),
        done="The package is saved."
        if progress
        else "The package is saved. Nothing is ordered until you send it.",
        template="surge/form.html",
    )


def move(request: Request, pk: int) -> HttpResponse:
    services.require_gacc(request.user)
    progress = _found(pk)
    package, onward, members = progress.package, progress.next_incident, progress.resources
    form = MoveForm(
        posted(request),
        zone=progress.zone,
        needed=services.permissions_for_move(request.user, progress, members),
        split_off=progress.split_off,
        initial={"incident_id": onward.pk if onward else 0},
    )
    drop_fields(form, *["charge_code"] * bool(onward and onward.fire_code))
    verb = "Move" if progress.stop else "Send"
    return act(
        request,
        form,
        lambda: services.move_package(by=request.user, package_id=pk, **form.move()),
        title=f"{verb} {package} to {onward.name}" if onward else f"{package} has no further incident",
        button=verb if onward else "",
        back=package.get_absolute_url(),
        done="Its members were there already.",
        intro=f"All of these go, or none: {listed(progress.together)}."
        if onward and progress.together
        else "",
    )


def release(request: Request, pk: int) -> HttpResponse:
    services.require_gacc(request.user)
    progress, form = _found(pk), ReleaseForm(posted(request), zone=desk_of(request).zone)
    here, going = progress.incident, progress.together
    drop_fields(form, *["eta", "happened_at"] * (not here))
    return act(
        request,
        form,
        lambda: services.release_package(by=request.user, package_id=pk, **form.cleaned_data),
        title=f"{'Release' if here else 'Close'} {progress.package}",
        button="Release" if here else "Close it",
        back=progress.package.get_absolute_url(),
        done="The package is closed.",
        intro=f"This releases {listed(going)} from {here.name}."
        if here and going
        else "No resource is released by this.",
        cautions=[f"Split off, and not released by this: {listed(progress.split_off)}."]
        * bool(progress.split_off),
    )
