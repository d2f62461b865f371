from pathlib import Path
from tempfile import TemporaryDirectory

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DispatchViewSet
from dispatch.models import Resource
from dispatch.services.resource_import import import_resources
from dispatch.spreadsheets.layout import check_size
from dispatch.spreadsheets.writing import export_chunks, template_chunks
from office.api.fields import CenterField
from office.data.writing import require
from office.rules.roles import Action
from office.rules.text import Unreadable
from office.tables.writing import download


class ResourceFileSerializer(serializers.Serializer[None]):
    file = serializers.FileField()
    dry_run = serializers.BooleanField(default=False)
    center = CenterField(required=False, help_text="For rows that say nothing of theirs.")


class ResourceFiles(DispatchViewSet[Resource]):
    @extend_schema(responses=bytes, filters=True)
    @action(detail=False, url_path=r"export/(?P<file_format>csv|xlsx)")
    def export(self, request: Request, file_format: str) -> HttpResponseBase:
        """The status board, under the list's filters."""
        chunks = export_chunks(self.filter_queryset(self.get_queryset()), file_format)
        return download(chunks, name="resources", file_format=file_format)

    @extend_schema(responses=bytes)
    @action(detail=False, url_path=r"template/(?P<file_format>csv|xlsx)")
    def template(self, request: Request, file_format: str) -> HttpResponseBase:
        """An empty sheet to fill in, with the catalog's types."""
        return download(template_chunks(file_format), name="resources-template", file_format=file_format)

    @extend_schema(request={"multipart/form-data": ResourceFileSerializer}, responses=dict)
    @action(detail=False, methods=["post"], url_path="import", keeps_answers=False)  # safe to repeat as it is
    def import_sheet(self, request: Request) -> Response:
        """Answers with the counts, `problems` and `changes`, each by row."""
        require(self.user, Action.ORDER_RESOURCES)
        sent = self.read(ResourceFileSerializer)
        if stray := sorted(set(self.body) - set(ResourceFileSerializer().fields)):  # a resource's own fields
            raise serializers.ValidationError({name: ["There is no such field."] for name in stray})
        file = sent.pop("file")
        try:
            check_size(file.size)
            with TemporaryDirectory() as folder:
                path = Path(folder) / "resources"
                path.write_bytes(file.read())
                return Response(import_resources(by=self.user, path=path, name=file.name, **sent).as_json())
        except Unreadable as error:
            raise serializers.ValidationError({"file": [str(error)]}) from error
