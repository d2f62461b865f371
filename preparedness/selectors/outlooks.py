from datetime import date

from office.data.reading import sharing
from preparedness.models import Outlook


def current_outlooks(day: date) -> list[Outlook]:
    """The newest of each kind that holds on that day."""
    holding = Outlook.objects.filter(issued_date__lte=day, last_date__gte=day, is_withdrawn=False)
    newest = {each.kind: each for each in sharing(holding, "written_by").reverse()}
    return [newest[kind] for kind in Outlook.Kind.values if kind in newest]
