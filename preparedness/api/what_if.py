from typing import Any

from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from office.rules.text import quoted
from preparedness.forms.counts import WhatIfForm
from preparedness.models import WorksheetSettings
from preparedness.rules.inputs import INPUTS, SCORED
from preparedness.selectors.grids import psa_names
from preparedness.selectors.worksheets import current_table
from preparedness.services.worksheets import NO_WORKSHEET


class ScoreSerializer(serializers.Serializer[Any]):
    points = serializers.IntegerField()
    level = serializers.IntegerField()
    is_lower_bound = serializers.BooleanField(help_text="Whether any input is missing.")
    missing = serializers.ListField(child=serializers.CharField())
    points_up = serializers.IntegerField(allow_null=True, help_text="How many more reach the next level.")
    points_down = serializers.IntegerField(allow_null=True, help_text="How many fewer fall to the one below.")


class WhatIfView(APIView):
    @extend_schema(
        parameters=[OpenApiParameter(key, int, description=INPUTS[key].label) for key in SCORED],
        responses=ScoreSerializer,
    )
    def get(self, request: Request) -> Response:
        """Scores any counts by the area's table, and saves nothing. One that is left out is missing, not 0."""
        if not (settings := WorksheetSettings.current()):
            raise serializers.ValidationError({"non_field_errors": [NO_WORKSHEET]})
        form = WhatIfForm(request.query_params, table=current_table(settings, len(psa_names())))
        faults = {name: [*map(str, texts)] for name, texts in form.errors.items()}
        for name in set(request.query_params) - {*INPUTS, "format"}:
            faults[ascii(name)[1:-1]] = [f"The worksheet has no input {quoted(name)}."]
        if faults:
            raise serializers.ValidationError(faults)
        return Response(ScoreSerializer(form.sheet(timezone.now().date())).data)
