from collections.abc import Callable
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api import request_shapes as shapes
from dispatch.api.base import DispatchViewSet, WhenSerializer, with_ids
from dispatch.exports.requests import REQUEST_COLUMNS, iroc_entries, request_rows
from dispatch.filters import RequestFilter
from dispatch.models import ResourceRequest
from dispatch.pdf.orders import order_pdf
from dispatch.selectors.available import find_available
from dispatch.selectors.neighborhood import ordering_center_for
from dispatch.selectors.requests import all_requests, with_subordinates
from dispatch.services import amending, codes, placing, requests
from dispatch.services.filling import Visitor, fill_request
from dispatch.services.journal import Journal
from dispatch.services.ordering import order_resources
from dispatch.services.releasing import cancel_request
from incidents.api.fields import in_its_zone
from office.data.reading import sharing
from office.data.writing import write
from office.selectors.area import gacc_center
from office.web.files import pdf_response, table_download

_BY_ITS_STEPS = ("incident", "parent", "number", "state", "holder", "outside_party", "happened_at")


class RequestViewSet(DispatchViewSet[ResourceRequest]):
    """A refusal by the ordering rules is a 400 whose `offer` says where the request may go instead."""

    queryset = sharing(all_requests(), "entered_by")
    serializer_class = shapes.RequestSerializer
    filterset_class = RequestFilter

    def filter_queryset(self, queryset: QuerySet[ResourceRequest]) -> QuerySet[ResourceRequest]:  # type: ignore[override]
        # A void incident's request is off the lists, but still answers at its address.
        return queryset if self.detail else super().filter_queryset(queryset)

    def _done(self, done: Journal, status: int = 200, **besides: Any) -> Response:
        return self.as_it_is_now(done.requests[0], status, warnings=done.warnings, **besides)

    def _step(
        self, shape: type[serializers.Serializer[Any]], service: Callable[..., Journal], status: int = 200
    ) -> Response:
        order = self.get_object()
        sent = self.read_times(shape, order.holder.zone, eta_zone=order.incident.center.zone)
        return self._done(
            service(by=self.user, request_id=order.pk, **with_ids(sent, "wanted", "resource")), status
        )

    @extend_schema(request=shapes.OrderSerializer)
    def create(self, request: Request) -> Response:
        """Answers with the first request made. `made` lists them all."""
        sent = self.read(shapes.OrderSerializer, context=in_its_zone(self.body.get("incident")))
        chosen = [resource.pk for resource in sent.pop("resources", ())]
        done = order_resources(
            by=self.user, resource_ids=chosen, **with_ids(sent, "incident", "parent", "wanted")
        )
        return self._done(done, 201, made=[{"id": each.pk, "number": each.number} for each in done.requests])

    @extend_schema(request=shapes.NeedSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            order = self.unchanged_object()
            self.refuse_changes(order, _BY_ITS_STEPS, instead="It follows from the request's steps.")
            sent = self.read(
                shapes.NeedSerializer, ["made"], partial=True, context=in_its_zone(order.incident_id)
            )
            if self.body.get("iroc_number", order.iroc_number) != order.iroc_number:
                number = self.read(shapes.IrocSerializer, ["made"], partial=True)["iroc_number"]
                amending.hand_over(by=self.user, request_id=order.pk, iroc_number=number)
            return self._done(amending.update_request(by=self.user, request_id=order.pk, **sent))

    @extend_schema(request=shapes.PlaceSerializer)
    @action(detail=True, methods=["post"])
    def place(self, request: Request, pk: str) -> Response:
        return self._step(shapes.PlaceSerializer, placing.place_request)

    @extend_schema(request=shapes.FillSerializer)
    @action(detail=True, methods=["post"])
    def fill(self, request: Request, pk: str) -> Response:
        def service(*, visitor: dict[str, Any] | None = None, **facts: Any) -> Journal:
            if "etd" in facts and facts.get("resource_id"):
                home = self.read(shapes.FillSerializer)["resource"].center
                facts["etd"] = self.read(shapes.FillSerializer, context={"zone": home.zone})["etd"]
            return fill_request(visitor=Visitor(**visitor) if visitor else None, **facts)

        return self._step(shapes.FillSerializer, service)

    @extend_schema(request=shapes.AnswerSerializer)
    @action(detail=True, methods=["post"], url_path="unable-to-fill")
    def unable_to_fill(self, request: Request, pk: str) -> Response:
        return self._step(shapes.AnswerSerializer, partial(placing.send_back, is_unable=True))

    @extend_schema(request=shapes.AnswerSerializer)
    @action(detail=True, methods=["post"], url_path="return")
    def send_back(self, request: Request, pk: str) -> Response:
        return self._step(shapes.AnswerSerializer, partial(placing.send_back, is_unable=False))

    @extend_schema(request=WhenSerializer)
    @action(detail=True, methods=["post"])
    def recall(self, request: Request, pk: str) -> Response:
        return self._step(WhenSerializer, placing.recall_request)

    @extend_schema(request=WhenSerializer)
    @action(detail=True, methods=["post"], url_path="nicc-can-fill")
    def nicc_can_fill(self, request: Request, pk: str) -> Response:
        return self._step(WhenSerializer, placing.nicc_can_fill)

    @extend_schema(request=shapes.ReorderSerializer, responses={201: shapes.RequestSerializer})
    @action(detail=True, methods=["post"])
    def reorder(self, request: Request, pk: str) -> Response:
        """Answers with the new request."""
        return self._step(shapes.ReorderSerializer, placing.reorder, 201)

    @extend_schema(request=shapes.AnswerSerializer)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        return self._step(shapes.AnswerSerializer, cancel_request)

    @extend_schema(request=shapes.NoteSerializer)
    @action(detail=True, methods=["post"])
    def note(self, request: Request, pk: str) -> Response:
        return self._step(shapes.NoteSerializer, amending.add_note)

    @extend_schema(request=shapes.IrocSerializer)
    @action(detail=True, methods=["post"], url_path="hand-over")
    def hand_over(self, request: Request, pk: str) -> Response:
        """Records that it is in IROC."""
        return self._step(shapes.IrocSerializer, amending.hand_over)

    @extend_schema(responses=dict)
    @hand_over.mapping.get
    def entries_for_iroc(self, request: Request, pk: str) -> Response:
        return Response(iroc_entries(self.get_object()))

    @extend_schema(request=shapes.CodeSerializer, responses=dict)
    @action(detail=False, methods=["post"])
    def code(self, request: Request) -> Response:
        """Gives the code that an incident's initial attack rolled without."""
        done = codes.give_code(by=self.user, **with_ids(self.read(shapes.CodeSerializer), "incident"))
        return Response({"warnings": done.warnings})

    @extend_schema(responses=shapes.StepSerializer(many=True))
    @action(detail=True)
    def trail(self, request: Request, pk: str) -> Response:
        return self.paged(sharing(self.get_object().steps, "entered_by"), shapes.StepSerializer)

    @extend_schema(
        parameters=[
            OpenApiParameter("neighbors", bool, description="For the GACC: the requester's neighbors too.")
        ],
        responses=shapes.CandidateSerializer(many=True),
    )
    @action(detail=True)
    def candidates(self, request: Request, pk: str) -> Response:
        neighbors_too = request.query_params.get("neighbors", "").lower() in ("true", "1")
        search = find_available(self.get_object(), timezone.now(), neighbors_too=neighbors_too, most=None)
        return self.paged(search.candidates, shapes.CandidateSerializer)

    @extend_schema(parameters=[shapes.SearchSerializer], responses=shapes.CandidateSerializer(many=True))
    @action(detail=False, filterset_class=None)
    def available(self, request: Request) -> Response:
        """Who has a type for an incident, nearest first, and by which channel. It orders nothing."""
        asked, now = shapes.SearchSerializer(data=request.query_params), timezone.now()
        asked.is_valid(raise_exception=True)
        incident = asked.validated_data["incident"]
        center = (
            ordering_center_for(self.user, incident) or ordering_center_for(None, incident) or gacc_center()
        )
        draft = requests.draft_request(incident, center, now, type=asked.validated_data["type"])
        return self.paged(find_available(draft, now, most=None).candidates, shapes.CandidateSerializer)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """With its subordinates and its trail, or with `?whole` the incident's whole order."""
        order = self.get_object()
        is_whole = "whole" in request.query_params
        listed = all_requests().filter(incident=order.incident) if is_whole else with_subordinates(order)
        content = order_pdf(order.incident, listed, with_trail=not is_whole)
        return pdf_response(content, f"Resource order {order.incident.public_name}")

    @extend_schema(responses=bytes)
    @action(detail=False, url_path=r"export/(?P<file_format>csv|xlsx)")
    def export(self, request: Request, file_format: str) -> HttpResponseBase:
        rows = request_rows(self.filter_queryset(all_requests()))
        return table_download(REQUEST_COLUMNS, rows, name="requests", file_format=file_format)
