"""Who may use each route, written from the roles in docs/office.md. Nothing here is read from the product.

The records are UT-NUC's, and `team` works on their fire. In a route, `(a|b)` stands for each of its choices.
"""

import re
from dataclasses import dataclass

NOBODY = frozenset()
ADMIN = frozenset({"admin"})
OWNER = frozenset({"admin", "owner"})  # the admin's own things, which are not there for anybody else
CUSTODIAN = ADMIN | {"custodian"}
TEAM = ADMIN | {"team"}
INTEL = ADMIN | {"intel"}
GACC_MANAGER = ADMIN | {"gacc_manager"}
FLOOR = GACC_MANAGER | {"coordinator"}
GACC = FLOOR | INTEL
WEATHER = GACC | {"meteorologist"}
MANAGER = ADMIN | {"center_manager"}
ANY_MANAGER = MANAGER | {"other_manager"}
CENTER = MANAGER | {"dispatcher"}
ANY_CENTER = CENTER | {"other_dispatcher", "other_manager"}
EVERYONE = ANY_CENTER | WEATHER | CUSTODIAN | TEAM | {"viewer", "other_team"}
PUBLIC = EVERYONE | {"stranger", "expired"}


@dataclass(frozen=True)
class Rule:
    routes: str
    read: frozenset
    write: frozenset | None  # None where no method may change a record


def shown(to, routes):
    return Rule(routes, to, None)


def forms(of, routes):
    """Only those who may save one may open it."""
    return Rule(routes, of, of)


def written(by, routes):
    """Everyone may read them."""
    return Rule(routes, EVERYONE, by)


PAGES = [
    shown(PUBLIC, """
        healthz accounts/(login|logout|2fa/authenticate)/ accounts/oidc/{provider_id}/login/(|callback/)
        accounts/password/reset/(|done/|key/done/|key/{uidb36}-{key}/)"""),
    shown(EVERYONE, """
        (|hand-over/|wall/|start/|search/|status/|alerts/|reports/|feed/|charge-codes/) units/(|export.{file_format})
        incidents/(|hints/|export.{file_format}) incidents/{pk}/(|history/|perimeters.geojson|order.pdf)
        review/(|differences/|{pk}/) imports/{pk}/(|problems.csv)
        (orders|notices|neighborhood|drawdown|teams)/ requests/(|export.{file_format}|{pk}/|{pk}/order.pdf)
        resources/(|catalog/|check/|template.{file_format}|export.{file_format})
        resources/{pk}/(|history/|manifest.pdf) run-cards/(|zones/{pk}/history/)
        assignments/(|days-off/|calculator/|glide-path.{file_format}|{pk}/) extensions/(|{pk}/|{pk}/form.pdf)
        shifts/(|export.{file_format}) lend-lease/(|sheet.{file_format}|{pk}/) surge-packages/(|{pk}/)
        209/(|export.{file_format}|{pk}/|{pk}/pdf/) incidents/{pk}/209/(|pdf/|series/)
        sit/(|export.{file_format}|fires/|{pk}/) briefings/ briefings/({pk}|{product})/(|pdf/)
        preparedness/(|what-if/|events/|season/|season/export.{file_format}) preparedness/{day}/(|pdf/|history/)
        level/ activations/(|{pk}/) outlooks/(|{pk}/|boundaries.geojson) outlooks/{kind}/(|{day}/|{day}/history/)"""),
    forms(EVERYONE, """
        account/ alerts/read/ units/request/ accounts/(reauthenticate|password/change|password/set)/
        accounts/2fa/(|reauthenticate/|totp/activate/|totp/deactivate/)
        accounts/2fa/recovery-codes/(|generate/|download/)"""),
    forms(OWNER, "account/tokens/{pk}/revoke/ resources/import/{key}/(|problems.csv)"),
    forms(ADMIN, "feed/settings/"),
    # Incidents
    forms(CENTER, """
        incidents/{pk}/(edit|size|stages|command|fuel|share|team|log|void|restore|charges|code)/
        log/{pk}/strike/ charge-codes/{pk}/withdraw/"""),
    forms(ANY_CENTER | FLOOR, "incidents/new/ complexes/new/"),
    forms(CENTER | FLOOR, "incidents/{pk}/(members|withdraw|border)/ border-fires/{pk}/end/"),
    forms(CENTER | GACC_MANAGER, "incidents/{pk}/perimeter/"),
    forms(ANY_MANAGER | GACC_MANAGER, "merges/new/"),
    forms(MANAGER | GACC_MANAGER, "merges/{pk}/undo/"),
    forms(ANY_CENTER | GACC, "incidents/{pk}/duplicate/ review/{pk}/again/"),
    forms(CENTER | GACC, "review/{pk}/(both|undo|keep/{kept_id})/ review/differences/{pk}/(keep|take)/"),
    forms(CENTER | GACC | TEAM, "incidents/{pk}/accident/ accidents/{pk}/(correct|withdraw)/"),
    forms(GACC, "accidents/{pk}/notices/{field}/ imports/(|{pk}/confirm/) feed/run/"),
    # Orders and resources
    forms(ANY_CENTER | FLOOR, "resources/(new|import)/ drawdown/local/"),
    forms(CENTER | FLOOR, """
        incidents/{pk}/(order|order/available|release|announce|fire-code|run-card|run-card/proposal)/
        requests/{pk}/(edit|place|fill|unable|return|recall|reorder|cancel|note)/ notices/{pk}/answer/
        assignments/{pk}/(status|undo-status|release|plan-release|reassign|formal-order|travel|dates|replace)/
        travel/{pk}/(|remove/) shifts/{pk}/(edit|justify|remove)/ roster/{pk}/(|remove/|first-day/)
        resources/{pk}/(edit|status|move|reserve|roster)/ resources/check/{code}/ 209/{pk}/order/"""),
    written(CENTER | FLOOR, "requests/{pk}/hand-over/"),
    forms(ANY_CENTER | FLOOR | TEAM, "shifts/new/ lend-lease/new/"),
    forms(CENTER | FLOOR | TEAM, """
        assignments/{pk}/(extend|take-command|transfer-command|undo-transfer)/
        extensions/{pk}/(edit|withdraw|answer/{step})/ shifts/new/{pk}/ lend-lease/{pk}/(edit|validate|end)/"""),
    forms(ANY_MANAGER | FLOOR, "(withdrawals|border-agreements|run-cards/zones|activations)/new/"),
    forms(MANAGER | FLOOR, """
        withdrawals/{pk}/end/ border-agreements/{pk}/ run-cards/zones/{pk}/(|{level}/)
        activations/{pk}/(edit|end|roster|roster/{seat_id})/"""),
    forms(FLOOR, """
        requests/{pk}/nicc-can-fill/ assignments/{pk}/nmac-request/ extensions/directions/ teams/{code}/
        withdrawals/(tactical|consider|keep|{pk}/decide)/ surge-packages/(new|{pk}/edit|{pk}/move|{pk}/release)/"""),
    # Reports
    forms(CENTER | INTEL | TEAM, """
        incidents/{pk}/209/(typing|verify|filed)/ 209/{pk}/(correct|discard)/ 209/(filings|marks)/{pk}/take-back/"""),
    forms(CENTER | GACC | TEAM, "incidents/{pk}/209/mark/"),
    written(CENTER | INTEL | TEAM, "209/{pk}/hand-over/"),
    written(CENTER | INTEL, "sit/{code}/ sit/{pk}/hand-over/ priorities/"),
    forms(CENTER | INTEL, "sit/plans/{pk}/ sit/{code}/(plan|quiet/{day})/"),
    forms(GACC, "sit/frequency/ briefings/{product}/issue/"),
    # Preparedness
    forms(WEATHER, """
        outlooks/(new|{pk}/edit|boundaries)/ outlooks/{kind}/{day}/(edit|paste|carry)/ preparedness/{day}/counts/"""),
    written(WEATHER, "preparedness/{day}/counts/{key}/"),
    forms(GACC, """
        preparedness/({day}/open|events/new|events/{pk})/ level/national/ level/actions/{pk}/(|stand-down/)"""),
    forms(GACC_MANAGER, "preparedness/{day}/sign/ level/set/"),
]  # fmt: skip

API = [
    shown(EVERYONE, """
        (|schema/|docs/|obligations/|hand-over/|start/|categories/) centers/(|{code}/)
        units/export/{file_format}/ alerts/(|{pk}/)
        checks/(assignment|worksheet|charge-code|duplicates|name|position)/
        incidents/export/{file_format}/ incidents/{pk}/(acres|history|sources)/ (duplicates|imports)/{pk}/
        (import-differences|charge-activities|resource-types|assignments|notices|special-routes)/(|{pk}/)
        resources/(export|template)/{file_format}/ resources/{pk}/(history|manifest|manifest/pdf|statuses)/
        requests/available/ requests/{pk}/(candidates|pdf|trail)/ status-checks/{pk}/ assignments/{pk}/people/
        (requests|glide-path|shifts|loans)/export/{file_format}/ (glide-path|rotations|drawdown|shifts/home-unit)/
        (run-card-sendings|sit-lines|declarations|level-actions|psas)/(|{pk}/)
        (extensions|ics209|briefings|worksheets)/{pk}/pdf/ (sit|levels)/proposal/ priorities/worksheet/
        (ics209-filings|ics209-marks|sit-frequency|briefings|levels)/{pk}/ briefings/preview/ psas/boundaries/
        worksheets/(season|today|{pk}/records)/
        (worksheets|psa-conditions|forecasts|outlooks|planned-events|activations)/{pk}/history/"""),
    written(EVERYONE, "alerts/read/ tokens/ unit-requests/"),
    forms(OWNER, "tokens/{pk}/(|revoke/)"),
    written(ADMIN, "feed/"),
    written(CUSTODIAN, "units/(|import/|{code}/) unit-requests/{pk}/answer/"),
    written(CUSTODIAN | {"dispatcher"}, "unit-requests/{pk}/"),  # who wrote it
    # Incidents
    written(CENTER, """
        incidents/(|{pk}/) incidents/{pk}/(log|log/{entry}/strike|shares|team|void|restore)/ complexes/{pk}/
        charge-codes/(|{pk}/|{pk}/withdraw/)"""),
    written(CENTER | FLOOR, """
        complexes/(|{pk}/members/|{pk}/withdraw/) incidents/{pk}/leave-complex/ border-fires/(|{pk}/|{pk}/end/)"""),
    written(CENTER | GACC_MANAGER, "incidents/{pk}/perimeters/"),
    written(MANAGER | GACC_MANAGER, "merges/(|preview/|{pk}/|{pk}/undo/)"),
    written(ANY_CENTER | GACC, "duplicates/"),
    written(CENTER | GACC, "duplicates/{pk}/(keep|keep-both|undo)/ import-differences/{pk}/(keep-ours|take-imported)/"),
    written(CENTER | GACC | TEAM, "accidents/(|{pk}/|{pk}/withdraw/)"),
    written(GACC, "imports/(|{pk}/confirm/) feed/runs/"),
    # Orders and resources
    written(ANY_CENTER | FLOOR, "resources/import/"),
    shown(CENTER | FLOOR, "run-cards/proposal/"),
    written(CENTER | FLOOR, """
        (resources|rosters|requests|travel-legs|local-drawdown)/(|{pk}/) resources/{pk}/status/ rosters/{pk}/remove/
        requests/{pk}/(cancel|fill|hand-over|note|place|recall|reorder|return|unable-to-fill)/ requests/code/
        assignments/(announce-commander|release)/ status-checks/ notices/{pk}/answer/ run-cards/send/ shifts/{pk}/
        assignments/{pk}/(correct-dates|ask-formal-order|own-first-day|plan-release|reassign|release|replace)/
        assignments/{pk}/(status|undo-status)/"""),
    written(CENTER | FLOOR | TEAM, """
        extensions/(|{pk}/|{pk}/answer/|{pk}/withdraw/) shifts/
        assignments/{pk}/(take-command|transfer-command|undo-transfer)/ loans/(|{pk}/|{pk}/validate/|{pk}/end/)"""),
    written(MANAGER | FLOOR, """
        (border-agreements|response-zones|run-cards|activations|activation-seats)/(|{pk}/)
        withdrawals/ (withdrawals|activations)/{pk}/end/"""),
    written(FLOOR, """
        requests/{pk}/nicc-can-fill/ assignments/{pk}/nmac-request/ extensions/directions/ rotations/{pk}/
        withdrawals/(keep-agreement|{pk}|{pk}/approve|{pk}/decline)/
        surge-packages/(|{pk}/|{pk}/move/|{pk}/release/)"""),
    # Reports
    written(CENTER | INTEL | TEAM, """
        ics209/(|{pk}/) ics209/{pk}/(approve|correct|discard|hand-over)/ ics209-(filings|marks)/(|{pk}/withdraw/)"""),
    written(CENTER | FLOOR, "ics209/{pk}/needs/"),
    written(CENTER | INTEL, "(sit|planned-burns|priorities)/(|{pk}/) sit/{pk}/hand-over/"),
    written(GACC, "sit-frequency/ briefings/"),
    # Preparedness
    written(WEATHER, "(psa-conditions|forecasts|outlooks)/(|{pk}/) psas/import/ worksheets/{pk}/"),
    written(GACC, "worksheets/ planned-events/(|{pk}/) level-actions/{pk}/(done|stand-down)/"),
    written(GACC_MANAGER, "worksheets/{pk}/sign/ levels/"),
]  # fmt: skip

# The admin's lists, by what can be done to their rows.
_UNITS = "office/unit|office/center"
_KEPT = (
    "office/user|incidents/category|incidents/chargeactivity|dispatch/resourcetype|dispatch/specialroute"
    "|preparedness/psa|preparedness/levelaction"
)
_DELETED = "incidents/watchedword|dispatch/drawdownrow|preparedness/worksheetrow|preparedness/stepdownrule"
_SETTINGS = (
    "office/area|incidents/incidentsettings|dispatch/dispatchsettings|reporting/ics209settings|reporting/sitsettings"
    "|reporting/briefingschedule|reporting/prioritysettings|preparedness/worksheetsettings|preparedness/levelsettings"
)
_RECORDS = (
    "office/outboxemail|office/apitoken|dispatch/resource|dispatch/resourcerequest"
    "|preparedness/worksheet|preparedness/actiontaken"
)
_READ_ONLY = f"{_RECORDS}|incidents/incident"  # whose history leads to the desk's own page
_CUSTODIANS, _EDITED = f"{_UNITS}|office/unitrequest", f"{_KEPT}|{_DELETED}|{_SETTINGS}"
_ROW = "{object_id}/"

ADMIN_SITE = [
    shown(EVERYONE, "logout/ password_change/"),  # which lead to everyone's own pages
    shown(CUSTODIAN, f"""
        (|login/|password_change/done/|autocomplete/|jsi18n/|{{app_label}}/|{{url}}) r/{{content_type_id}}/{_ROW}
        ({_CUSTODIANS}|{_EDITED}|{_READ_ONLY})/{_ROW} ({_CUSTODIANS}|incidents/incident)/{_ROW}history/
        office/unit/(changes/|export.csv|export.xlsx)"""),
    forms(CUSTODIAN, f"({_CUSTODIANS})/(|{_ROW}change/) ({_UNITS})/add/ office/unit/import/"),
    shown(ADMIN, f"({_EDITED}|{_RECORDS})/{_ROW}history/"),
    forms(ADMIN, f"""
        ({_EDITED}|{_READ_ONLY})/ ({_EDITED})/{_ROW}change/ ({_KEPT}|{_DELETED})/add/ ({_DELETED})/{_ROW}delete/
        office/user/({{id}}/password|add-several)/"""),
    Rule(f"({_CUSTODIANS})/{_ROW}history/{{version}}/", read=CUSTODIAN, write=NOBODY),
    Rule(f"({_EDITED}|office/apitoken)/{_ROW}history/{{version}}/ ({_READ_ONLY})/{_ROW}change/", ADMIN, NOBODY),
    forms(NOBODY, f"""
        ({_SETTINGS}|{_READ_ONLY}|office/unitrequest)/add/
        ({_CUSTODIANS}|{_KEPT}|{_SETTINGS}|{_READ_ONLY})/{_ROW}delete/"""),
]  # fmt: skip


def _spelt_out(route):
    if not (found := re.search(r"\(([^()]*)\)", route)):
        return [route]
    choices = (route[: found.start()] + choice + route[found.end() :] for choice in found[1].split("|"))
    return [each for choice in choices for each in _spelt_out(choice)]


STATED = [
    (start + pattern, rule)
    for start, rules in (("", PAGES), ("api/v1/", API), ("admin/", ADMIN_SITE))
    for rule in rules
    for route in rule.routes.split()
    for pattern in _spelt_out(route)
]
