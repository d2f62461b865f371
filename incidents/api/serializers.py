from typing import Any

from django.utils import timezone
from rest_framework import serializers

from incidents.api.fields import CategoryField, IncidentField, PerimeterField
from incidents.models import AcresReading, AcresShare, Incident, LogEntry
from incidents.rules.locations import parse_point
from incidents.services.facts import Facts
from office.api.fields import CenterField, TimeField, code_of, username_of
from office.api.records import RecordSerializer
from office.models import User
from office.rules.text import Unreadable


class IncidentSerializer(RecordSerializer[Incident]):
    short_id = serializers.CharField()
    center = code_of()
    protecting_unit = code_of()
    size_class = serializers.CharField()
    status = serializers.SerializerMethodField()
    former_names = serializers.SerializerMethodField()

    class Meta:
        model = Incident
        exclude = [
            "has_open_orders",
            "team_accounts",
            "local_fields",
            "ics209_acres",
            "percent_contained_since",
            "organization_since",
        ]

    def get_status(self, incident: Incident) -> str:
        return incident.status_at(timezone.now())

    def get_former_names(self, incident: Incident) -> list[str]:
        return incident.former_names.splitlines()


class FactsSerializer(RecordSerializer[Incident]):
    name = serializers.CharField(max_length=1000)
    category = CategoryField(required=False)
    center = CenterField(required=False, help_text="By default, your center that serves the unit.")
    protecting_unit = serializers.CharField(max_length=40)
    add_unit = serializers.BooleanField(required=False, help_text="Add an unknown unit as provisional.")
    position = serializers.CharField(
        required=False, help_text="In any usual form, instead of latitude and longitude."
    )
    acres = serializers.DecimalField(
        max_digits=None, decimal_places=None, min_value=0, required=False, allow_null=True
    )
    cost = serializers.DecimalField(None, None, min_value=0, required=False, allow_null=True)
    discovered_at = TimeField(required=False)
    contained_at = TimeField(required=False, allow_null=True)
    controlled_at = TimeField(required=False, allow_null=True)
    out_at = TimeField(required=False, allow_null=True)
    remarks = serializers.CharField(max_length=20_000, required=False, allow_blank=True)

    class Meta:
        model = Incident
        fields = [*Facts.__annotations__, "add_unit", "position"]
        validators: list[Any] = []

    def to_internal_value(self, data: Any) -> Any:
        # Many programs send null for an empty choice or text.
        texts = {name for name, field in self.fields.items() if getattr(field, "allow_blank", False)}
        return super().to_internal_value(
            {name: "" if value is None and name in texts else value for name, value in data.items()}
        )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "position" in attrs:
            try:
                point = parse_point(attrs.pop("position"))
            except Unreadable as error:
                raise serializers.ValidationError({"position": str(error)}) from error
            attrs |= {"latitude": point.latitude, "longitude": point.longitude}
        return attrs


class NewIncidentSerializer(FactsSerializer):
    local_number = serializers.CharField(
        required=False, allow_blank=True, help_text="A number that a CAD issued."
    )
    different_from = serializers.ListField(
        child=IncidentField(),
        required=False,
        max_length=20,
        help_text="Close fires that you know to be others.",
    )

    class Meta(FactsSerializer.Meta):
        fields = [*FactsSerializer.Meta.fields, "local_number", "different_from"]

    def validate_different_from(self, fires: list[Incident]) -> list[int]:
        return [fire.pk for fire in fires]


class IncidentChangeSerializer(FactsSerializer):
    discovered_at = TimeField(required=False, allow_null=True)  # a complex has none to send back
    happened_at = TimeField(
        required=False, help_text="Dates a new size, containment, organization or commander."
    )

    class Meta(FactsSerializer.Meta):
        fields = [*FactsSerializer.Meta.fields, "happened_at"]


class ReasonSerializer(serializers.Serializer[None]):
    reason = serializers.CharField(max_length=500, default="", allow_blank=True)


class PerimeterSerializer(serializers.Serializer[None]):
    perimeter = PerimeterField()


class LogEntrySerializer(RecordSerializer[LogEntry]):
    happened_at = TimeField(required=False)
    entered_by = username_of()
    struck_by = username_of()

    class Meta:
        model = LogEntry
        exclude = ["incident"]
        read_only_fields = ["entered_at", "is_automatic", "struck_at", "struck_reason", "moved_from"]


class ReadingSerializer(RecordSerializer[AcresReading]):
    entered_by = username_of()

    class Meta:
        model = AcresReading
        exclude = ["incident"]


class ShareSerializer(RecordSerializer[AcresShare]):
    protecting_unit = serializers.CharField(max_length=40)
    happened_at = TimeField(required=False)
    entered_by = username_of()

    class Meta:
        model = AcresShare
        exclude = ["incident"]
        read_only_fields = ["entered_at", "moved_from"]


class TeamSerializer(serializers.Serializer[Any]):
    accounts = serializers.SlugRelatedField(slug_field="username", many=True, queryset=User.objects.all())


class SourceSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    value = serializers.CharField()
    came_from = serializers.CharField()
    by = serializers.CharField()
    at = serializers.DateTimeField()
    imported_value = serializers.CharField(allow_null=True)


class FieldChangeSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    old = serializers.CharField()
    new = serializers.CharField()


class ChangeSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    by = serializers.CharField()
    reason = serializers.CharField()
    changed = FieldChangeSerializer(many=True)
