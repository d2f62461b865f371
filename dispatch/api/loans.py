from typing import Any

import django_filters
from django.http import HttpResponseBase
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DispatchViewSet, IdField, WhenSerializer, text, with_ids
from dispatch.models import Assignment, Loan, LoanValidation
from dispatch.selectors import loans
from dispatch.services.loans import end_loan, lend, update_loan, validate_loan
from incidents.api.fields import IncidentField, in_its_zone
from incidents.filters import by_id
from office.api.fields import username_of
from office.api.records import RecordSerializer
from office.data.writing import write
from office.rules.times import YEARS, local_day
from office.selectors.area import current_area
from office.web.files import table_download


class ValidationSerializer(RecordSerializer[LoanValidation]):
    entered_by = username_of()

    class Meta:
        model = LoanValidation
        exclude = ["id", "loan"]


class LoanSerializer(serializers.Serializer[Any]):
    """A loan as it stands: its incidents follow merges, and it ends with its assignment."""

    id = serializers.IntegerField(source="loan.pk")
    assignment = serializers.IntegerField(source="assignment.pk")
    resource = serializers.IntegerField(source="loan.resource_id")
    resource_name = serializers.CharField(source="loan.resource.name")
    from_incident = serializers.IntegerField(source="lender.pk")
    to_incident = serializers.IntegerField(source="borrower.pk")
    purpose = serializers.CharField(source="loan.purpose")
    agreed_by = serializers.CharField(source="loan.agreed_by")
    lent_at = serializers.DateTimeField(source="loan.lent_at")
    ended_at = serializers.DateTimeField(allow_null=True)
    how_ended = serializers.CharField()
    warning = serializers.CharField()
    validations = ValidationSerializer(source="loan.validations", many=True)

    def to_representation(self, instance: Loan | loans.Lending) -> dict[str, Any]:
        lending = loans.lendings([instance], timezone.now())[0] if isinstance(instance, Loan) else instance
        return super().to_representation(lending)


class LoanTermsSerializer(serializers.Serializer[Any]):
    purpose = text(200)
    agreed_by = text(200)


class LendSerializer(LoanTermsSerializer, WhenSerializer):
    assignment = IdField(Assignment)
    to_incident = IncidentField()


class ValidateSerializer(WhenSerializer):
    validated_by = serializers.CharField(max_length=120)


class SheetDaySerializer(serializers.Serializer[Any]):
    day = serializers.DateField(required=False, help_text="Or else today.")

    def validate_day(self, day: Any) -> Any:
        if day.year not in YEARS:
            raise serializers.ValidationError("Check the year.")
        return day


class LoanFilter(django_filters.FilterSet):
    resource = by_id("resource_id")
    running = django_filters.BooleanFilter(method="by_running")

    def by_running(self, found: Any, name: str, is_running: bool) -> Any:
        ids = [each.loan.pk for each in loans.running_loans(timezone.now())]
        return found.filter(pk__in=ids) if is_running else found.exclude(pk__in=ids)


class LoanViewSet(DispatchViewSet[Loan]):
    queryset = loans.all_loans()
    serializer_class = LoanSerializer
    filterset_class = LoanFilter

    def paginate_queryset(self, queryset: Any) -> Any:
        return loans.lendings(super().paginate_queryset(queryset) or (), timezone.now())

    @extend_schema(request=LendSerializer)
    def create(self, request: Request) -> Response:
        sent = self.read(LendSerializer, context=in_its_zone(self.body.get("to_incident")))
        loan, done = lend(by=self.user, **with_ids(sent, "assignment", "to_incident"))
        return self.as_it_is_now(loan, 201, warnings=done.warnings)

    @extend_schema(request=LoanTermsSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            loan = self.unchanged_object()
            fixed = ["assignment", "resource", "from_incident", "to_incident", "lent_at", "ended_at"]
            self.refuse_changes(loan, fixed, instead="End this loan, and record another.")
            return self.answer(update_loan(by=self.user, loan_id=loan.pk, **self.read(LoanTermsSerializer)))

    def _sent(self, loan: Loan, shape: type[WhenSerializer]) -> dict[str, Any]:
        return self.read(shape, context={"zone": loans.lending_of(loan.pk, timezone.now()).zone})

    @extend_schema(request=ValidateSerializer)
    @action(detail=True, methods=["post"])
    def validate(self, request: Request, pk: str) -> Response:
        loan = self.get_object()
        done = validate_loan(by=self.user, loan_id=loan.pk, **self._sent(loan, ValidateSerializer))
        return self.as_it_is_now(loan, warnings=done.warnings)

    @extend_schema(request=WhenSerializer)
    @action(detail=True, methods=["post"])
    def end(self, request: Request, pk: str) -> Response:
        loan = self.get_object()
        end_loan(by=self.user, loan_id=loan.pk, **self._sent(loan, WhenSerializer))
        return self.as_it_is_now(loan)

    @extend_schema(parameters=[SheetDaySerializer], responses=bytes)
    @action(detail=False, url_path=r"export/(?P<file_format>csv|xlsx)")
    def export(self, request: Request, file_format: str) -> HttpResponseBase:
        """The daily sheet."""
        asked, now, zone = SheetDaySerializer(data=request.query_params), timezone.now(), current_area().zone
        asked.is_valid(raise_exception=True)
        day = asked.validated_data.get("day") or local_day(now, zone)
        rows = list(loans.sheet_rows(day, zone, now))
        return table_download(loans.SHEET_COLUMNS, rows, name=f"lend-lease-{day}", file_format=file_format)
