from incidents.models import Incident


def successor_of(incident: Incident) -> Incident:
    """The record that stands for it now: the one kept of two, or the fire that it merged into."""
    while later := incident.duplicate_of or incident.merged_into:
        incident = later
    return incident


def with_successors(path: str) -> list[str]:
    """For `sharing`, so that only a chain of two or more costs a query."""
    return [f"{path}__center", f"{path}__duplicate_of__center", f"{path}__merged_into__center"]
