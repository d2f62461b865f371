from office.admin import area, people, units

__all__ = ["area", "people", "units"]
