from typing import Any

import django_filters
from django.db.models import Q, QuerySet

from dispatch.models import Assignment, Catalog, Notice, Resource, ResourceRequest, ResourceType
from dispatch.models.base import STATUSES
from dispatch.rules.statuses import ASSIGNED, FREE
from dispatch.selectors.requests import in_inbox, in_outbox, requests_matching
from dispatch.selectors.resources import resources_matching
from incidents.filters import by_id
from office.filters import DeskFilterSet, Ordering, UnitIdFilter
from office.models import Center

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


def _in_catalog() -> django_filters.ChoiceFilter:
    return django_filters.ChoiceFilter(
        field_name="type__catalog", label="Catalog", choices=Catalog.choices, empty_label="Any"
    )


class ResourceFilter(DeskFilterSet):
    q = django_filters.CharFilter(label="Name", method="search")
    center = UnitIdFilter(field_name="center__code", label="Center")
    status = django_filters.ChoiceFilter(
        label="Status",
        choices=[*STATUSES, ("assigned", "Any assignment")],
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
        groups: dict[str, Any] = {"available": FREE, "assigned": ASSIGNED}
        return resources.filter(status__in=groups.get(status, [status]))

    def by_kind(self, resources: QuerySet[Resource], name: str, kind: str) -> QuerySet[Resource]:
        return resources.filter(_KINDS[kind][1])


class RequestFilter(DeskFilterSet):
    q = django_filters.CharFilter(label="Number, incident or resource", method="search")
    state = django_filters.ChoiceFilter(
        label="State", choices=ResourceRequest.State.choices, empty_label="Any"
    )
    center = UnitIdFilter(field_name="ordering_center__code", label="Ordered by")
    catalog = _in_catalog()
    type = _of_type()
    incident = by_id("incident_id")
    inbox = UnitIdFilter(method="in_box", help_text="What that center has to answer.")
    outbox = UnitIdFilter(method="in_box", help_text="What that center has placed, and waits for.")
    ordering = Ordering(
        fields={"needed_at": "needed", "id": "id", "state": "state", "incident__name": "incident"}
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


class NoticeFilter(django_filters.FilterSet):
    center = UnitIdFilter(field_name="center__code")
    is_open = django_filters.BooleanFilter(field_name="answered_at", lookup_expr="isnull")

    class Meta:
        model = Notice
        fields = ["kind"]
