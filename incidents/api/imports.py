from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.models import ImportJob
from incidents.services.import_jobs import confirm_import, upload_export
from incidents.tasks import send_to_worker
from office.api.base import DeskViewSet
from office.api.fields import username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import require
from office.rules.roles import Action


class ImportJobSerializer(RecordSerializer[ImportJob]):
    uploaded_by = username_of()

    class Meta:
        model = ImportJob
        exclude = ["file", "worked_on_at", "attempts"]


class UploadSerializer(serializers.Serializer[None]):
    file = serializers.FileField()
    all_areas = serializers.BooleanField(default=False)


class ImportViewSet(mixins.ListModelMixin, DeskViewSet[ImportJob]):
    """Upload a WFIGS export, read the job until its status is `preview`, then confirm it."""

    queryset = sharing(ImportJob.objects, "uploaded_by")
    serializer_class = ImportJobSerializer

    @extend_schema(request={"multipart/form-data": UploadSerializer})
    def create(self, request: Request) -> Response:
        require(self.user, Action.IMPORT_INCIDENTS)
        job = upload_export(by=self.user, **self.read(UploadSerializer))
        send_to_worker(job.pk)
        return self.answer(job, 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        job = confirm_import(by=self.user, job_id=self.get_object().pk)
        send_to_worker(job.pk)
        return self.answer(job)
