import json
from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions
from rest_framework.decorators import action
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api.fields import IncidentField
from office.api.base import DeskViewSet
from office.data.writing import write
from office.services.submissions import fingerprint_of
from office.web.files import pdf_response
from reporting.hand_over.api import HandOverSerializer
from reporting.ics209.api.shapes import (
    ApprovalSerializer,
    CriticalNeedSerializer,
    ReportSerializer,
    ReportSummarySerializer,
)
from reporting.ics209.filters import ReportFilter
from reporting.ics209.models import Ics209Report
from reporting.ics209.models.reports import LISTED
from reporting.ics209.pdf import approved_pdf, unapproved_pdf
from reporting.ics209.rules.blocks import block_of
from reporting.ics209.rules.filling import changed_since
from reporting.ics209.selectors.drafts import Draft, draft_of
from reporting.ics209.selectors.needs import critical_needs
from reporting.ics209.selectors.reports import all_reports, neighbors_of
from reporting.ics209.services.approval import approve_report, hand_over_report
from reporting.ics209.services.drafts import discard_draft, save_draft, start_correction, start_draft
from reporting.ics209.services.needs import order_need

_ABOUT_IT = {*ReportSummarySerializer.Meta.fields, "changed", "errors", "warnings"}


class ReportViewSet(DeskViewSet[Ics209Report]):
    """ICS-209 reports. POST begins a draft that has filled itself, PATCH types into it, and `approve` freezes it."""

    queryset = all_reports()
    serializer_class = ReportSerializer
    filterset_class = ReportFilter

    def _draft(self, report: Ics209Report) -> Draft:
        return draft_of(report.incident, by=self.user, now=timezone.now())

    def _open(self, report: Ics209Report) -> Ics209Report:
        if report.status != Ics209Report.Status.DRAFT:
            how = " Correct it with `correct`." if report.status == Ics209Report.Status.APPROVED else ""
            problem = f"This report is {report.get_status_display().lower()}, and no longer a draft.{how}"
            raise exceptions.ValidationError({"non_field_errors": [problem]})
        return report

    def _whole(self, report: Ics209Report) -> tuple[dict[str, Any], str]:
        """The report, and its version."""
        about = {**ReportSummarySerializer(report).data, "changed": [], "errors": [], "warnings": []}
        if report.status == Ics209Report.Status.DRAFT:
            draft = self._draft(report)
            for finding in draft.findings:
                block = block_of(draft.shape)[finding.item].number
                about["warnings" if finding.warning else "errors"].append({"block": block, **vars(finding)})
            return about | draft.values | {"changed": draft.changed}, draft.fingerprint
        if report.approved_at and (last := report.corrects or neighbors_of(report)[0]):
            about["changed"] = changed_since(last.values, report.values)
        return about | report.values, fingerprint_of(about)[:16]

    def version_of(self, record: Ics209Report) -> str:
        return self._whole(record)[1]

    def answer(self, record: Ics209Report, status: int = 200, **besides: Any) -> Response:
        whole, version = self._whole(self.get_queryset().get(pk=record.pk))
        return Response(whole, status, headers={"ETag": f'"{version}"'})

    def _entries(self) -> dict[str, Any]:
        if len(self.body) > 500:
            raise exceptions.ParseError("A report has fewer entries than that.")
        return {ascii(name)[1:-1]: value for name, value in self.body.items()}

    @extend_schema(responses=ReportSummarySerializer(many=True))
    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset())) or []
        shape = ReportSummarySerializer()
        rows = [
            shape.to_representation(each) | {name: each.listed.get(name) for name in LISTED} for each in page
        ]
        return self.get_paginated_response(rows)

    def create(self, request: Request) -> Response:
        entries = self._entries()
        try:
            incident = IncidentField().run_validation(entries.pop("incident", None))
        except exceptions.ValidationError as error:
            raise exceptions.ValidationError({"incident": ["Give the id of an incident."]}) from error
        return self.answer(start_draft(by=self.user, incident_id=incident.pk, entries=entries).report, 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            report = self._open(self.unchanged_object())
            now, draft = json.loads(JSONRenderer().render(self._whole(report)[0])), self._draft(report)
            # A report sent back whole passes: what is as the form has it now counts as not sent.
            is_whole = "id" in self.body
            entries = {
                name: value
                for name, value in self._entries().items()
                if name not in now or value != now[name] or (draft.takes(name) and not is_whole)
            }
            if fixed := sorted(entries.keys() & _ABOUT_IT - {"changed", "errors", "warnings"}):
                raise exceptions.ValidationError({name: ["This is not changed here."] for name in fixed})
            entries = {name: value for name, value in entries.items() if name not in _ABOUT_IT}
            save_draft(by=self.user, incident_id=report.incident_id, entries=entries)
        return self.answer(report)

    @extend_schema(request=ApprovalSerializer)
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: str) -> Response:
        """Errors refuse it, and so do warnings that are not acknowledged. If-Match is honoured, and optional."""
        if unknown := sorted(set(self.body) - {"acknowledged", "approved_at"}):
            raise exceptions.ValidationError(
                {ascii(name)[1:-1]: ["Send entries with PATCH first."] for name in unknown}
            )
        sent = self.read(ApprovalSerializer, context={"zone": self.get_object().incident.center.zone})
        with write():
            report = self._open(
                self.unchanged_object() if "If-Match" in request.headers else self.get_object()
            )
            approve_report(by=self.user, incident_id=report.incident_id, **sent)
        return self.answer(report)

    @extend_schema(request=None, responses={201: ReportSerializer})
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, pk: str) -> Response:
        """Begins the next revision as a draft."""
        return self.answer(start_correction(by=self.user, report_id=self.get_object().pk), 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def discard(self, request: Request, pk: str) -> Response:
        return self.answer(discard_draft(by=self.user, report_id=self.get_object().pk))

    @extend_schema(request=HandOverSerializer)
    @action(detail=True, methods=["post"], url_path="hand-over")
    def hand_over(self, request: Request, pk: str) -> Response:
        """Records that it was filed in the national SIT-209 program."""
        report = self.get_object()
        sent = self.read(HandOverSerializer, context={"zone": report.incident.center.zone})
        return self.answer(hand_over_report(by=self.user, report_id=report.pk, **sent))

    @extend_schema(responses=CriticalNeedSerializer(many=True))
    @action(detail=True)
    def needs(self, request: Request, pk: str) -> Response:
        """Its critical needs, as they are read, with the requests that answer them."""
        report = self.get_object()
        return self.paged(critical_needs(report), CriticalNeedSerializer)

    @extend_schema(request=CriticalNeedSerializer, responses={201: CriticalNeedSerializer})
    @needs.mapping.post
    def order(self, request: Request, pk: str) -> Response:
        report, text = self.get_object(), self.read(CriticalNeedSerializer)["need"]["text"]
        done = order_need(by=self.user, report_id=report.pk, need=text)
        ordered = next(each for each in critical_needs(report) if each.need.text == text)
        return Response({**CriticalNeedSerializer(ordered).data, "warnings": done.warnings}, 201)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        report = self.get_object()
        content = (
            approved_pdf(report) if report.approved_at else unapproved_pdf(self._draft(self._open(report)))
        )
        return pdf_response(content, f"{report} {report.incident.public_name}")
