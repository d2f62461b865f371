"""What the services read and check before they change a request or an assignment. Call inside the write."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import datetime, tzinfo
from typing import TypeVar

from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.db import models
from django.utils import timezone

from dispatch.models import Assignment, Resource, ResourceRequest
from dispatch.rules.channels import Channel
from dispatch.rules.lengths import Impossible
from dispatch.selectors.hands import may_keep_days
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import all_assignments, all_requests
from dispatch.selectors.resources import all_resources
from dispatch.selectors.tours import days_off_in_words
from office.data.writing import require, time_gone_by
from office.models import Center, User
from office.rules.roles import Action
from office.rules.times import show_time

Record = TypeVar("Record", bound=models.Model)


class WrongChannel(ValidationError):
    """A refusal by the ordering rules. `offer` is where the request may go instead, if anywhere."""

    def __init__(self, refused: Channel) -> None:
        super().__init__(refused.refusal)
        self.offer = refused.offer


def require_any(by: User | None, *centers: Center) -> None:
    """The refusal names the first of them."""
    if not may_order(by, *centers):
        require(by, Action.ORDER_RESOURCES, centers[0])


def require_days(by: User | None, assignment: Assignment, *centers: Center) -> None:
    """One of these centers, or the incident's own team."""
    if not may_keep_days(by, assignment, *centers):
        require(by, Action.KEEP_DAYS, centers[0])


@contextmanager
def possible_dates(**shown_at: str) -> Iterator[None]:
    """A rule's refusal, by its field."""
    try:
        yield
    except Impossible as error:
        raise ValidationError({shown_at.get(error.field, error.field): str(error)}) from error


def refuse_during_days_off(resource: Resource, at: datetime, *, field: str) -> None:
    if resting := days_off_in_words(resource, at):
        raise ValidationError({field: resting})


def _chosen(records: models.QuerySet[Record], pk: int) -> Record:
    """Forms pass on the ids that they are sent."""
    try:
        return records.get(pk=pk)
    except ObjectDoesNotExist as error:
        raise ValidationError(f"There is no {records.model._meta.verbose_name} with the id {pk}.") from error


def fresh_request(request_id: int) -> ResourceRequest:
    return _chosen(all_requests(), request_id)


def fresh_resource(resource_id: int) -> Resource:
    return _chosen(all_resources(), resource_id)


def fresh_assignments(ids: Collection[int]) -> list[Assignment]:
    found = list(all_assignments().filter(pk__in=ids))
    if not found or len(found) < len(set(ids)):
        raise ValidationError("Choose one or more assigned resources.")
    return found


def latest_of_tour(assignment_id: int) -> Assignment:
    """Where that assignment's resource is now, or was last, on the same trip from home."""
    return all_assignments().filter(tour__assignments=assignment_id).latest("pk")


def refuse_unless_open(request: ResourceRequest) -> None:
    if not request.is_open:
        filled = f" It was filled with {request.filled_with}." if request.filled_with else ""
        raise ValidationError(f"{request} is no longer open: {request.get_state_display().lower()}.{filled}")


def held_request(by: User | None, request_id: int) -> ResourceRequest:
    """An open one that is this person's to answer."""
    request = fresh_request(request_id)
    refuse_unless_open(request)
    require_any(by, request.holder)
    return request


def refuse_if_ended(assignment: Assignment) -> None:
    if assignment.ended_at:
        at = show_time(assignment.ended_at, assignment.request.incident.center.zone)
        raise ValidationError(f"{assignment.resource} left {assignment.request} at {at}.")


def time_after(typed: datetime | None, earlier: datetime, zone: tzinfo, *, what: str) -> datetime:
    """When a step happened: as typed, or else now. Not ahead, nor before the step that it follows."""
    at = time_gone_by(typed, zone, field="happened_at")
    # Typed times have no seconds, so the same minute counts as after.
    if typed and at < earlier.replace(second=0, microsecond=0):
        raise ValidationError({"happened_at": f"That is before {what}, {show_time(earlier, zone)}."})
    return max(at, earlier) if typed else max(timezone.now(), earlier)


def step_time(request: ResourceRequest, typed: datetime | None) -> datetime:
    return time_after(typed, request.stands_since, request.holder.zone, what=f"the last step of {request}")


def check_fields(record: models.Model) -> None:
    """Lengths, ranges and choices. Related records come checked, and would each cost a query."""
    record.clean_fields(exclude=[field.name for field in record._meta.fields if field.is_relation])
