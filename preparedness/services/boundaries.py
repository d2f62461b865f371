from django.utils import timezone

from incidents.rules.locations import Point
from incidents.rules.perimeters import Polygon, Ring, miles_outside
from office.data.writing import require, save, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import Unreadable, listed
from office.rules.unit_ids import compact
from office.selectors.area import current_area, gacc_center
from office.tables.layout import FileRefused
from office.tables.report import ImportReport
from preparedness.boundary_files import BoundaryFile, Feature
from preparedness.models import Psa
from preparedness.rules.pasting import PsaFinder, code_in

FAR_MILES = 200


def import_boundaries(*, by: User | None, content: bytes, dry_run: bool = False) -> ImportReport:
    """Draws the area's PSAs, and skips other areas'. `created` counts those that had no boundary before."""
    require(by, Action.KEEP_OUTLOOKS)
    file, psas = BoundaryFile(content), {each.code: each for each in Psa.objects.all()}
    report = ImportReport(rows=len(file.features))
    drawn = _boundaries(file, psas, report)
    changed = [psas[code] for code, polygons in drawn.items() if polygons != psas[code].boundary]
    report.created = sum(not psa.boundary for psa in changed)
    report.updated, report.unchanged = len(changed) - report.created, len(drawn) - len(changed)
    undrawn = [code for code, psa in psas.items() if psa.is_active and not psa.boundary and code not in drawn]
    if not drawn:
        report.warn(f"The file has no boundary of a PSA of the {current_area().name} area.")
    elif undrawn:
        report.warn(
            f"{listed(undrawn)} will not be on the map: the file lacks {'them' if undrawn[1:] else 'it'}."
        )
    if changed and not dry_run:
        with write():
            for each in changed:
                psa = Psa.objects.filter(code=each.code).first() or each
                psa.boundary, psa.boundary_at = drawn[psa.code], timezone.now()
                save(psa, by=by, reason="Boundary imported")
    return report


def _boundaries(file: BoundaryFile, psas: dict[str, Psa], report: ImportReport) -> dict[str, list[Polygon]]:
    """By PSA. One that the file gives to our GACC, and that is not listed yet, is added to `psas`."""
    find, ours = PsaFinder({code: psa.name for code, psa in psas.items()}), compact(gacc_center().code)
    drawn: dict[str, list[Polygon]] = {}
    outline = [[longitude, latitude] for latitude, longitude in current_area().outline]
    for feature in file.features:
        label = f"{feature.code} {feature.name}".strip()[:100]
        if not (code := _code_of(feature, find, ours)):
            report.skipped += 1
            continue
        try:
            polygons = _near(outline, file.polygons_of(feature))
        except FileRefused:
            raise
        except Unreadable as error:
            report.reject(feature.number, label, str(error))
            continue
        if code not in psas:
            psas[code] = Psa(code=code, name=feature.name[:80] or code)
            report.note(feature.number, label, "It is a new PSA of this area, and gets a row in the grids.")
        if code in drawn:
            report.skipped += 1
            report.note(feature.number, label, "Its shape is joined to an earlier feature of the same PSA.")
        drawn[code] = [*drawn.get(code, ()), *(each for each in polygons if each not in drawn.get(code, ()))]
    return drawn


def _near(outline: Ring, polygons: list[Polygon]) -> list[Polygon]:
    longitude, latitude = polygons[0][0][0]
    if outline and miles_outside(Point(latitude, longitude), [[outline]]) > FAR_MILES:
        raise Unreadable("Its shape lies far outside the area. Check its code and its coordinates.")
    return polygons


def _code_of(feature: Feature, find: PsaFinder, our_gacc: str) -> str:
    """A name decides only where there is no code, since two areas may use the same one."""
    is_ours = compact(feature.gacc).removeprefix("US") == our_gacc
    if code := code_in(feature.code):
        return find(code) or (code if is_ours else "")
    return find(feature.code) or (find(feature.name) if is_ours or not feature.gacc else "")
