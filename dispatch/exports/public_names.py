"""A name is often marked unsuitable after legs and trails were written with it. It is replaced as they go out."""

import re
from collections.abc import Iterable
from copy import copy

from django.db.models import Q

from dispatch.models import Assignment, TravelLeg
from incidents.models import Incident


class PublicNames:
    """Of an incident, and of those that its resources came from or went on to."""

    def __init__(self, incident: Incident) -> None:
        trips = Assignment.objects.filter(request__incident=incident).values("tour")
        visited = Assignment.objects.filter(tour__in=trips).values("request__incident")
        marked = Incident.objects.filter(Q(pk=incident.pk) | Q(pk__in=visited), name_is_unsuitable=True)
        self._names = {each.name: each.public_name for each in marked}

    def text(self, text: str) -> str:
        for name, public in self._names.items():
            text = public.join(re.split(rf"(?<!\w){re.escape(name)}(?!\w)", text))
        return text

    def legs(self, legs: Iterable[TravelLeg]) -> list[TravelLeg]:
        """Only an end that is the name itself. A road or creek of that name must still be found."""
        shown = [copy(leg) for leg in legs]
        for leg in shown:
            leg.origin, leg.destination = (self._names.get(end, end) for end in (leg.origin, leg.destination))
        return shown
