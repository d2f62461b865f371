from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DayField, DispatchViewSet, IdField, WhenSerializer, text, with_ids
from dispatch.filters import ExtensionFilter
from dispatch.models import Approval, Assignment, DispatchSettings, Extension
from dispatch.pdf.days import extension_pdf
from dispatch.rules.extensions import REASONS, STEPS
from dispatch.rules.lengths import DAYS_OFF_INSIDE
from dispatch.selectors.extensions import all_extensions
from dispatch.services import approvals, extensions
from office.api.fields import username_of
from office.api.records import RecordSerializer
from office.data.writing import write
from office.web.files import pdf_response


class ApprovalSerializer(RecordSerializer[Approval]):
    entered_by = username_of()

    class Meta:
        model = Approval
        exclude = ["id", "extension"]


class ExtensionSerializer(RecordSerializer[Extension]):
    resource = serializers.IntegerField(source="tour.resource_id")
    last_day = serializers.DateField(allow_null=True)
    days_off = serializers.ListField(child=serializers.DateField())
    steps = serializers.SerializerMethodField()
    next_step = serializers.CharField(source="next_step.key", allow_null=True)
    approvals = ApprovalSerializer(many=True)
    entered_by = username_of()

    class Meta:
        model = Extension
        exclude = ["days_off_inside"]

    def get_steps(self, extension: Extension) -> list[str]:
        return [step.key for step, _ in extension.steps]


class ExtensionTermsSerializer(serializers.Serializer[Any]):
    length = serializers.IntegerField(
        required=False, min_value=-10_000, max_value=10_000, help_text="By default, 21."
    )
    last_day = DayField(required=False, help_text="In place of the length.")
    days_off = serializers.ListField(child=DayField(), max_length=DAYS_OFF_INSIDE, required=False)
    reason = serializers.ChoiceField(list(REASONS))
    justification = text(2000)
    asked_by = text(120)


class SignedSerializer(WhenSerializer):
    signed = serializers.DictField(
        child=serializers.CharField(max_length=120),
        required=False,
        help_text="Who signed a written form, under each step that follows. Each is a yes.",
    )

    def validate_signed(self, signed: dict[str, str]) -> dict[str, str]:
        if signed.keys() - STEPS.keys():
            raise serializers.ValidationError(f"The steps are {', '.join(STEPS)}.")
        return signed


class AskSerializer(ExtensionTermsSerializer, SignedSerializer):
    assignment = IdField(Assignment)


class StepAnswerSerializer(SignedSerializer):
    step = serializers.ChoiceField(list(STEPS))
    name = serializers.CharField(max_length=120, help_text="Who gave the answer.")
    way = serializers.ChoiceField(Approval.Way.choices, default="phone")
    agrees = serializers.BooleanField(required=False, default=True)
    remark = text(400)
    length = serializers.IntegerField(required=False, help_text="As they heard it. Another one is refused.")


class WithdrawExtensionSerializer(serializers.Serializer[Any]):
    reason = text(400)


class DirectionsSerializer(serializers.Serializer[Any]):
    mac_concurs = serializers.BooleanField(required=False)
    nicc_agrees = serializers.BooleanField(required=False)


def _with_one_length(sent: dict[str, Any], was: Extension | None = None) -> dict[str, Any]:
    """A record that is sent back whole has both, and the one that was changed is meant."""
    last_day = sent.pop("last_day", None)
    if not last_day or (was and last_day == was.last_day):
        return sent
    if "length" in sent and not (was and sent["length"] == was.length):
        raise serializers.ValidationError({"last_day": ["Give the length or the last day, and not both."]})
    return sent | {"length": last_day}


class ExtensionViewSet(DispatchViewSet[Extension]):
    """Create with `assignment`, `length` and `reason`. Then `answer/` takes each step in its turn."""

    queryset = all_extensions()
    serializer_class = ExtensionSerializer
    filterset_class = ExtensionFilter

    @extend_schema(request=AskSerializer)
    def create(self, request: Request) -> Response:
        zone = self.read(AskSerializer)["assignment"].tour.zone
        sent = _with_one_length(with_ids(self.read(AskSerializer, context={"zone": zone}), "assignment"))
        extension, done = extensions.ask_extension(by=self.user, **sent)
        return self.as_it_is_now(extension, 201, warnings=done.warnings)

    @extend_schema(request=ExtensionTermsSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            extension = self.unchanged_object()
            fixed = self.get_serializer().fields.keys() - ExtensionTermsSerializer().fields.keys()  # type: ignore[attr-defined]
            self.refuse_changes(extension, sorted(fixed), instead="Answer its next step, or withdraw it.")
            sent = self.read(ExtensionTermsSerializer, partial=True, context={"zone": extension.tour.zone})
            done = extensions.update_extension(
                by=self.user, extension_id=extension.pk, **_with_one_length(sent, extension)
            )
            return self.as_it_is_now(extension, warnings=done.warnings)

    @extend_schema(request=StepAnswerSerializer)
    @action(detail=True, methods=["post"], url_path="answer")
    def give_answer(self, request: Request, pk: str) -> Response:
        extension = self.get_object()
        sent = self.read(StepAnswerSerializer, context={"zone": extension.tour.zone})
        done = approvals.answer_step(by=self.user, extension_id=extension.pk, **sent)
        return self.as_it_is_now(extension, warnings=done.warnings)

    @extend_schema(request=WithdrawExtensionSerializer)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        extension = self.get_object()
        extensions.withdraw_extension(
            by=self.user, extension_id=extension.pk, **self.read(WithdrawExtensionSerializer)
        )
        return self.as_it_is_now(extension)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        extension = self.get_object()
        return pdf_response(extension_pdf(extension), f"Extension {extension.assignment.resource}")

    @extend_schema(request=DirectionsSerializer, responses=DirectionsSerializer)
    @action(detail=False, methods=["get", "post"])
    def directions(self, request: Request) -> Response:
        """Whether the MAC group and NICC have asked for a say."""
        if request.method == "POST":
            approvals.set_directions(by=self.user, **self.read(DirectionsSerializer))
        return Response(DirectionsSerializer(DispatchSettings.current()).data)
