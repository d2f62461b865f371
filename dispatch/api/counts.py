"""A count of days in JSON, and the calculator."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from dispatch.forms.days import CalculatorForm
from dispatch.rules.lengths import Count, Employer
from dispatch.selectors.tours import PersonCount
from office.selectors.area import current_area


class CountSerializer(serializers.Serializer[Count]):
    first_day = serializers.DateField(
        allow_null=True, help_text="Null for initial attack at home, with the rest."
    )
    day = serializers.IntegerField(
        allow_null=True, help_text="0 before day 1. Once released, the last worked."
    )
    length = serializers.IntegerField(allow_null=True)
    has_limit = serializers.BooleanField(allow_null=True)
    is_past = serializers.BooleanField(allow_null=True, help_text="Its last day.")
    last_day = serializers.DateField(allow_null=True)
    days_worked = serializers.IntegerField(allow_null=True, help_text="By its last day.")
    days_off_inside = serializers.ListField(
        source="dates_off_inside", child=serializers.DateField(), allow_null=True
    )
    return_travel = serializers.DateField(source="return_day", allow_null=True)
    days_off = serializers.IntegerField(allow_null=True)
    available_on = serializers.DateField(allow_null=True)


def count_as_json(count: Count | None) -> dict[str, Any]:
    return dict(CountSerializer(count).data) if count else dict.fromkeys(CountSerializer._declared_fields)


class CalculationSerializer(CountSerializer):
    day = has_limit = is_past = None  # type: ignore[assignment]
    warnings = serializers.ListField(child=serializers.CharField(), read_only=True)


class CalculatorQuerySerializer(serializers.Serializer[Any]):
    """For the schema. The page's form reads them."""

    first_day = serializers.DateField()
    length = serializers.CharField(default="14", help_text="Days, or the last day.")
    kind = serializers.ChoiceField(["crew", "cimt"], default="crew")
    employer = serializers.ChoiceField([each.value for each in Employer], default="federal")
    days_off = serializers.IntegerField(required=False, help_text="At home. By default, the rule's.")
    return_travel = serializers.CharField(default="1", help_text="Its last day, or the days that it takes.")
    first_day_off = serializers.DateField(required=False, help_text="Within a long assignment.")
    second_day_off = serializers.DateField(required=False)


class CalculatorView(APIView):
    @extend_schema(parameters=[CalculatorQuerySerializer], responses=CalculationSerializer)
    def get(self, request: Request) -> Response:
        """An assignment's dates. It saves nothing."""
        form = CalculatorForm(request.query_params, zone=current_area().zone)
        if not (result := form.result()):
            raise serializers.ValidationError(
                {name: [*map(str, texts)] for name, texts in form.errors.items()}
            )
        return Response({**CalculationSerializer(result[0]).data, "warnings": result[1]})


class PersonSerializer(CountSerializer):
    member = serializers.IntegerField()
    name = serializers.CharField()
    has_own_count = serializers.BooleanField()


def person_as_json(each: PersonCount) -> dict[str, Any]:
    return {
        "member": each.member.pk,
        "name": each.member.name,
        "has_own_count": each.is_own,
        **count_as_json(each.count),
    }
