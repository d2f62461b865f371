from datetime import tzinfo
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.utils import timezone

from dispatch.models import (
    Assignment,
    Catalog,
    Extension,
    Notice,
    Resource,
    ResourceRequest,
    ResourceType,
    Shift,
)
from dispatch.models.base import STATUSES
from dispatch.models.resources import free_at
from dispatch.rules.statuses import ASSIGNED
from dispatch.selectors.glide import GlidePath, assigned_now, glide_path
from dispatch.selectors.requests import in_inbox, in_outbox, requests_matching
from dispatch.selectors.resources import resources_matching
from dispatch.selectors.shifts import to_justify
from incidents.filters import by_id
from incidents.models import Incident
from incidents.selectors.incidents import void_incidents
from office.data.reading import sharing
from office.data.shared import shared_as
from office.filters import CenterFilter, DeskFilterSet, Ordering, UnitIdFilter
from office.models import Center
from office.rules.times import local_day
from office.selectors.area import current_area, every_center

_KINDS = {
    "initial_attack": ("Initial attack", Q(is_initial_attack=True)),
    "national": ("National", Q(type__is_national=True, is_off_national_contract=False)),
    "reserve": ("In ready reserve", Q(in_ready_reserve=True)),
    "outside": ("From outside", ~Q(outside_home="")),
    "inactive": ("Inactive", Q(is_active=False)),
}


def _of_type(field_name: str = "type") -> django_filters.ModelChoiceFilter:
    return django_filters.ModelChoiceFilter(
        field_name=field_name, label="Type", queryset=ResourceType.objects.all(), empty_label="Any"
    )


def _in_catalog(field_name: str = "type__catalog") -> django_filters.ChoiceFilter:
    return django_filters.ChoiceFilter(
        field_name=field_name, label="Catalog", choices=Catalog.choices, empty_label="Any"
    )


class ResourceFilter(DeskFilterSet):
    q = django_filters.CharFilter(label="Name", method="search")
    center = CenterFilter(field_name="center", label="Center")
    status = django_filters.ChoiceFilter(
        label="Status",
        choices=[*STATUSES, ("assigned", "Any assignment"), ("resting", "On days off")],
        method="by_status",
        empty_label="Any",
    )
    catalog = _in_catalog()
    type = _of_type()
    kind = django_filters.ChoiceFilter(
        label="Only",
        choices=[(key, label) for key, (label, _) in _KINDS.items()],
        method="by_kind",
        empty_label="All",
    )
    incident = by_id("assignment__request__incident")
    ordering = Ordering(
        fields={"name": "name", "type__position": "type", "center__code": "center", "status": "status"}
        | {"status_since": "since"}
    )

    def filter_queryset(self, queryset: QuerySet[Resource]) -> QuerySet[Resource]:
        is_active = self.form.cleaned_data.get("kind") != "inactive"
        return super().filter_queryset(queryset.filter(is_active=is_active))

    def search(self, resources: QuerySet[Resource], name: str, text: str) -> QuerySet[Resource]:
        return resources.filter(resources_matching(text))

    def by_status(self, resources: QuerySet[Resource], name: str, status: str) -> QuerySet[Resource]:
        now = timezone.now()
        groups = {
            "available": free_at(now),
            "unavailable": Q(status=status) & ~free_at(now),
            "assigned": Q(status__in=ASSIGNED),
            "resting": Q(rests_until__gt=now),
        }
        return resources.filter(groups.get(status, Q(status=status)))

    def by_kind(self, resources: QuerySet[Resource], name: str, kind: str) -> QuerySet[Resource]:
        return resources.filter(_KINDS[kind][1])


class RequestFilter(DeskFilterSet):
    q = django_filters.CharFilter(label="Number, incident or resource", method="search")
    state = django_filters.ChoiceFilter(
        label="Status", choices=ResourceRequest.State.choices, empty_label="Any"
    )
    center = CenterFilter(field_name="ordering_center", label="Ordered by")
    catalog = _in_catalog()
    type = _of_type()
    incident = by_id("incident_id")
    inbox = UnitIdFilter(method="in_box", help_text="What that center has to answer.")
    outbox = UnitIdFilter(method="in_box", help_text="What that center has placed, and waits for.")
    ordering = Ordering(
        fields={"needed_at": "needed", "id": "id", "state": "state", "incident__name": "incident"}
    )

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        is_of_one = self.form.cleaned_data.get("incident")
        return super().filter_queryset(
            queryset if is_of_one else queryset.exclude(incident__in=void_incidents())
        )

    def search(self, requests: QuerySet[ResourceRequest], name: str, text: str) -> QuerySet[ResourceRequest]:
        return requests.filter(
            requests_matching(text) | Q(incident__name__icontains=text) | Q(filled_with__icontains=text)
        )

    def in_box(self, requests: QuerySet[ResourceRequest], box: str, code: str) -> QuerySet[ResourceRequest]:
        centers = list(Center.objects.filter(code=code))
        return requests.filter((in_inbox if box == "inbox" else in_outbox)(centers))


class AssignmentFilter(django_filters.FilterSet):
    incident = by_id("request__incident_id")
    resource = by_id("resource_id")
    type = _of_type("resource__type")
    is_out = django_filters.BooleanFilter(
        field_name="ended_at", lookup_expr="isnull", help_text="Not yet home."
    )

    class Meta:
        model = Assignment
        fields: list[str] = []


def _with_a_hand(code: str, whose: str = "", through: str = "") -> Q:
    """Assignments on that center's fires, or of its own resources wherever they are."""
    hosted = Q(**{f"{through}request__ordering_center__code": code})
    own = Q(**{f"{through}sending_center__code": code}) | Q(**{f"{through}resource__home_center__code": code})
    return {"hosted": hosted, "own": own}.get(whose, hosted | own)


class GlideFilter(DeskFilterSet):
    incident = django_filters.NumberFilter(max_digits=18, decimal_places=0, method="by_incident")
    center = UnitIdFilter(label="Center", method="by_center")
    whose = django_filters.ChoiceFilter(
        label="Of that center",
        choices=[("hosted", "On its fires"), ("own", "Its own, anywhere")],
        empty_label="Both",
        method=lambda found, name, whose: found,  # it narrows the center's filter
    )
    catalog = _in_catalog("resource__type__catalog")
    type = _of_type("resource__type")

    def __init__(self, asked: Any) -> None:
        super().__init__(asked, assigned_now())

    def by_incident(self, found: QuerySet[Assignment], name: str, pk: int) -> QuerySet[Assignment]:
        """A complex has those of its fires too."""
        return found.filter(Q(request__incident=int(pk)) | Q(request__incident__complex=int(pk)))

    def by_center(self, found: QuerySet[Assignment], name: str, code: str) -> QuerySet[Assignment]:
        return found.filter(_with_a_hand(code, self.form.cleaned_data["whose"]))

    @cached_property
    def _place(self) -> Incident | Center | None:
        asked = self.form.cleaned_data if self.is_valid() else {}
        if asked.get("incident"):
            return sharing(Incident.objects, "center").filter(pk=asked["incident"]).first()
        return next((each for each in every_center() if each.code == asked.get("center")), None)

    @property
    def scope(self) -> str:
        place = self._place
        return place.public_name if isinstance(place, Incident) else str(place or current_area().name)

    def glide_path(self, zone: tzinfo) -> GlidePath:
        """It begins today at that incident or center, or else in `zone`."""
        if place := self._place:
            zone = place.center.zone if isinstance(place, Incident) else place.zone
        # A copy of the query, or its rows would stay with this filter until the collector came round.
        return shared_as(
            (GlidePath, self.is_valid(), *self.form.cleaned_data.items(), zone),
            lambda now: glide_path(self.qs.all() if self.is_valid() else (), now, local_day(now, zone)),
        )


class RestingFilter(DeskFilterSet):
    center = CenterFilter(field_name="center", label="Center")
    type = _of_type()


class ExtensionFilter(DeskFilterSet):
    center = UnitIdFilter(label="Center", method="by_center")
    state = django_filters.ChoiceFilter(label="State", choices=Extension.State.choices, empty_label="Any")
    incident = by_id("assignment__request__incident_id")
    resource = by_id("tour__resource_id")

    def by_center(self, found: QuerySet[Extension], name: str, code: str) -> QuerySet[Extension]:
        return found.filter(_with_a_hand(code, through="assignment__"))


class ShiftFilter(DeskFilterSet):
    center = UnitIdFilter(label="Center", method="by_center")
    only = django_filters.ChoiceFilter(
        label="Only",
        choices=[("to_justify", "To be justified"), ("justified", "Justified")],
        empty_label="All",
        method="by_standing",
    )
    incident = by_id("assignment__request__incident_id")
    resource = by_id("resource_id")

    def by_center(self, found: QuerySet[Shift], name: str, code: str) -> QuerySet[Shift]:
        return found.filter(Q(resource__center__code=code) | _with_a_hand(code, through="assignment__"))

    def by_standing(self, found: QuerySet[Shift], name: str, only: str) -> QuerySet[Shift]:
        return found.filter(to_justify()) if only == "to_justify" else found.exclude(justified_by="")


class NoticeFilter(django_filters.FilterSet):
    center = CenterFilter(field_name="center")
    is_open = django_filters.BooleanFilter(field_name="answered_at", lookup_expr="isnull")

    class Meta:
        model = Notice
        fields = ["kind"]
