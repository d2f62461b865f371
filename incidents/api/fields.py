from typing import Any

from django.core.files.uploadedfile import UploadedFile
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from incidents.models import Category, Incident
from incidents.perimeter_files import MAX_BYTES, geojson_polygons, read_perimeter
from incidents.rules.perimeters import Polygon
from office.data.reading import sharing
from office.rules.text import Unreadable, quoted


class IncidentField(serializers.PrimaryKeyRelatedField[Incident]):
    queryset = Incident.objects.all()

    def to_internal_value(self, data: Any) -> Incident:
        if not (incident := _incident(data)):
            raise serializers.ValidationError(f"There is no incident with the id {quoted(data)}.")
        return incident


class CategoryField(serializers.PrimaryKeyRelatedField[Category]):
    queryset = Category.objects.all()

    def to_internal_value(self, data: Any) -> Category:
        code = str(data).strip().upper()
        if code.isprintable() and (category := Category.objects.filter(pk=code).first()):
            return category
        known = ", ".join(Category.objects.filter(is_active=True).values_list("code", flat=True))
        raise serializers.ValidationError(f"{quoted(data)} is not a category. Use one of {known}.")


@extend_schema_field(dict)
class PerimeterField(serializers.Field[list[Polygon], Any, Any, Any]):
    def __init__(self, **options: Any) -> None:
        how = "GeoJSON as an object, KML as text, or either as an uploaded file (KMZ too)."
        super().__init__(help_text=how, **options)

    def to_internal_value(self, data: Any) -> list[Polygon]:
        try:
            if isinstance(data, dict | list):
                return geojson_polygons(data)
            is_file = isinstance(data, UploadedFile)
            return read_perimeter(data.read(MAX_BYTES + 1) if is_file else str(data).encode(errors="replace"))
        except Unreadable as error:
            raise serializers.ValidationError(str(error)) from error


def _incident(pk: object) -> Incident | None:
    is_id = str(pk).isdecimal() and len(str(pk)) < 19
    return sharing(Incident.objects, "center").filter(pk=int(str(pk))).first() if is_id else None


def in_its_zone(pk: object) -> dict[str, Any]:
    """A serializer context that reads times with no offset in the incident's own zone."""
    incident = _incident(pk)
    return {"zone": incident.center.zone} if incident else {}
