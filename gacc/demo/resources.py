"""The demo's resources: chapter 10's hosted numbers of each national type, and every center's own engines."""

from datetime import datetime, time, timedelta
from itertools import cycle
from typing import Any

from dispatch.models import Resource, ResourceType
from dispatch.services.resources import add_member, add_resource
from office.models import Center, Unit

# By type: the center of each one hosted, and how they are named.
_HOSTED = {
    "CIMT": ("Great Basin Team {n}", "UT-GBC " * 6),
    "IMT3": ("{town} Type 3 Team", "ID-BDC ID-EIC NV-SFC UT-NUC UT-CDC"),
    "SEAT": ("T-8{n:02}", "ID-BDC ID-BDC ID-SCC ID-EIC NV-EIC NV-CNC NV-ECC NV-SFC UT-NUC UT-RFC UT-CDC UT-UBC"),
    "FWAT": ("Air Attack {n}", "ID-BDC ID-PAC ID-EIC NV-EIC NV-SFC NV-ECC UT-NUC UT-CDC UT-MFC"),
    "HEL1": ("H-1{n:02}", "ID-BDC ID-CIC ID-PAC NV-SFC UT-NUC UT-NUC UT-CDC UT-RFC"),
    "HEL2": ("H-2{n:02}", "ID-BDC ID-CIC ID-PAC WY-TDC NV-SFC NV-EIC UT-NUC UT-CDC"),
    "HEL3": ("H-3{n:02}", "ID-SCC NV-EIC NV-LIC UT-NUC UT-MFC WY-TDC"),
    "JUMP": ("Jump {n}", "ID-JFC " * 4 + "ID-PAC " * 2),
    "SMKJ": ("{town} load {n}", "ID-JFC " * 4 + "ID-PAC " * 2),
}  # fmt: skip
_HOTSHOTS = {
    "Basalt": "ID-BDC", "Bitterbrush": "ID-BDC", "Larch": "ID-PAC", "Camas": "ID-EIC", "Cinder": "ID-SCC",
    "Playa": "NV-SFC", "Tufa": "NV-SFC", "Bristlecone": "NV-ECC", "Oquirrh": "UT-NUC", "Tintic": "UT-NUC",
    "Hoodoo": "UT-CDC", "Greasewood": "NV-EIC",
}  # fmt: skip
_COMMANDERS = {
    "Great Basin Team 2": "R. Alder",
    "Great Basin Team 4": "M. Sedge",
    "Great Basin Team 5": "J. Rush",
}
_TYPE_2_IA_CREWS = 27
_POSITIONS = ["CRWB", "FFT1", "FFT1", "FFT1", "FAL2", "FAL2", *["FFT2"] * 14]


def list_resources(now: datetime) -> dict[str, Resource]:
    """By name."""
    centers, types = Center.objects.in_bulk(field_name="code"), ResourceType.objects.in_bulk()
    local = [center for center in centers.values() if center.kind == Center.Kind.LOCAL]
    federal = (
        Unit.objects.filter(agency__in=["BLM", "USFS"])
        .exclude(name__contains="Office")
        .prefetch_related("centers")
    )
    units = {
        center: [unit for unit in federal if center in unit.centers.all()] for center in centers.values()
    }
    listed: dict[str, Resource] = {}
    since = now - timedelta(days=20)

    def add(name: str, code: str, center: Center, **facts: Any) -> None:
        unit = units[center][len(listed) % len(units[center])] if units[center] else None
        facts |= {"home_unit": unit} if unit else {"agency": "BLM"}
        listed[name] = add_resource(
            by=None,
            name=name,
            type=types[code],
            home_center=center,
            listed_at=since,
            status_since=since,
            **facts,
        )

    for code, (pattern, hosts) in _HOSTED.items():
        hired = {"provider": Resource.Provider.CONTRACT} if code == "SEAT" else {}
        for n, host in enumerate(hosts.split(), 1):
            add(pattern.format(n=n, town=centers[host].town), code, centers[host], **hired)
    for name, host in _HOTSHOTS.items():
        add(f"{name} IHC", "CR1", centers[host], equipment_pounds=420)
    for n, center in zip(range(1, _TYPE_2_IA_CREWS + 1), cycle(local), strict=False):
        add(f"{center.town} Crew {n}", "CR2IA", center)
    for place, center in enumerate(local, 11):
        attack = {"is_initial_attack": True, "confirmed_at": now - timedelta(days=1)}
        for n, code in enumerate(["ENG3", "ENG4", "ENG4", "ENG6", "ENG6"], 1):
            add(f"E-{code[-1]}{place}{n}", code, center, start_time=time(9), **attack)
        add(f"Dozer {place}", "DOZR", center, provider=Resource.Provider.CONTRACT)
        add(f"Tender {place}", "WTDS", center, provider=Resource.Provider.COOPERATOR)
        add(f"{center.town} division supervisor", "DIVS", center)
    for n, host in enumerate(["ID-BDC", "UT-NUC", "UT-CDC"], 1):
        add(
            f"Tanker {n}0",
            "LAT",
            centers[host],
            outside_home="National fleet",
            provider=Resource.Provider.CONTRACT,
        )
    for n, position in enumerate(_POSITIONS, 1):
        weights = {
            "body_pounds": 150 + n * 7 % 50,
            "pack_pounds": 49 if n == 5 else 42,
            "web_gear_pounds": 18,
        }
        add_member(
            by=None,
            resource_id=listed["Oquirrh IHC"].pk,
            name=f"Crew member {n}",
            position=position,
            joined_at=since,
            **weights,
        )
    for team, name in _COMMANDERS.items():
        add_member(by=None, resource_id=listed[team].pk, name=name, position="ICCI", joined_at=since)
    return listed
