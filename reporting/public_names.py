"""A name that is marked unsuitable leaves the office no more, even in a report that was made before."""

from collections.abc import Sequence
from typing import Any

from incidents.models import Incident


def with_public_names(rows: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each row has a `name`, and an `incident` if it is about one."""
    keys = [row["incident"] for row in rows if row["incident"]]
    unsuitable = Incident.objects.filter(pk__in=keys, name_is_unsuitable=True)
    names = {fire.pk: {"name": fire.public_name} for fire in unsuitable}
    return [row | names.get(row["incident"], {}) for row in rows]
