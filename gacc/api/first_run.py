from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from gacc.selectors.first_run import first_run_steps


class FirstRunStepSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    why = serializers.CharField()
    is_done = serializers.BooleanField()


class FirstRunSerializer(serializers.Serializer[Any]):
    steps = FirstRunStepSerializer(many=True)


class FirstRunView(views.APIView):
    """The steps from an empty database to the first SIT."""

    @extend_schema(responses=FirstRunSerializer)
    def get(self, request: Request) -> Response:
        return Response(FirstRunSerializer({"steps": first_run_steps(timezone.now())}).data)
