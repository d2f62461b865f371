"""A report as JSON. Its blocks' entries stand beside its own fields, under the names that the form gives them."""

from functools import cache
from typing import Any

from rest_framework import serializers

from incidents.api.fields import IncidentField
from office.api.fields import TimeField, username_of
from office.api.records import RecordSerializer
from reporting.ics209.models import Ics209Report
from reporting.ics209.rules.blocks import ITEMS, SECTIONS
from reporting.ics209.rules.items import Item, Kind
from reporting.ics209.selectors.needs import CriticalNeed

Field = serializers.Field[Any, Any, Any, Any]


def _described(item: Item, **options: Any) -> Field:
    """For the schema alone: the service reads each entry, just as it does from a page."""
    options |= {"read_only": True} if item.is_derived else {"required": False, "allow_null": True}
    if item.kind is Kind.ROWS:
        rows: Field = _row_serializer(item.name)(many=True, **options)
        return rows
    if item.kind in (Kind.CHOICE, Kind.CHOICES):
        kind = serializers.ChoiceField if item.kind is Kind.CHOICE else serializers.MultipleChoiceField
        return kind(choices=list(item.choices.items()), **options)
    plain: dict[Kind, type[Field]] = {
        Kind.COUNT: serializers.IntegerField,
        Kind.AMOUNT: serializers.FloatField,
        Kind.DAY: serializers.DateField,
        Kind.TIME: serializers.DateTimeField,
        Kind.YES: serializers.BooleanField,
    }
    return plain.get(item.kind, serializers.CharField)(**options)


@cache
def _row_serializer(name: str) -> Any:
    columns = {column.name: _described(column) for column in ITEMS[name].columns}
    return type(f"Ics209{name.capitalize()}Serializer", (serializers.Serializer,), columns)


class FindingSerializer(serializers.Serializer[Any]):
    block = serializers.CharField()
    item = serializers.CharField()
    text = serializers.CharField()
    warning = serializers.CharField(help_text="The name by which a warning is acknowledged.")


class ReportSummarySerializer(RecordSerializer[Ics209Report]):
    incident = IncidentField()
    approver = username_of()
    handed_over_by = username_of()
    awaits_hand_over = serializers.BooleanField(read_only=True)
    due_at = serializers.DateTimeField(source="filing.due_at", read_only=True, allow_null=True)
    was_late = serializers.BooleanField(source="filing.was_late", read_only=True, allow_null=True)

    class Meta:
        model = Ics209Report
        fields = read_only_fields = [
            "id", "incident", "status", "revision", "corrects", "filing", "due_at", "was_late", "approved_at",
            "approver", "acknowledged", "handed_over_at", "handed_over_by", "awaits_hand_over",
        ]  # fmt: skip
        validators: list[Any] = []


class ReportSerializer(ReportSummarySerializer):
    def get_fields(self) -> dict[str, Field]:
        entries = {
            item.name: _described(item, help_text=f"Block {block.number}: {item.label}.")
            for section in SECTIONS
            for block in section.blocks
            for item in block.items
        }
        checks: dict[str, Field] = {
            "changed": serializers.ListField(child=serializers.CharField(), read_only=True),
            "errors": FindingSerializer(many=True, read_only=True),
            "warnings": FindingSerializer(many=True, read_only=True),
        }
        return super().get_fields() | entries | checks


class ApprovalSerializer(serializers.Serializer[Any]):
    acknowledged = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="The `warning` of each of its warnings."
    )
    approved_at = TimeField(required=False, help_text="For one approved on paper, and entered afterwards.")


class CriticalNeedSerializer(serializers.Serializer[Any]):
    need = serializers.CharField(source="need.text", max_length=200)
    horizon = serializers.CharField(read_only=True)
    count = serializers.IntegerField(source="need.count", read_only=True)
    type = serializers.CharField(source="type.code", read_only=True, allow_null=True)
    requests = serializers.SerializerMethodField()

    def get_requests(self, need: CriticalNeed) -> list[int]:
        return [request.pk for request in need.requests]
