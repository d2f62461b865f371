"""An office that loaded the Great Basin's actions before they had kinds gets them as the area file now gives them."""

from typing import Any

from django.db import migrations

KINDS = {
    "ongoing": [
        "Keep initial attack ready",
        "Track drawdown, resource movement, wildfire and prescribed fire",
        "Watch national activity, and the CIMTs' rotation and availability",
        "Weigh severity needs, shortages and the long-range forecasts",
        "Follow the Predictive Services products and the situation report",
        "Watch wildfire and prescribed fire activity",
        "Watch which resources are committed and which are available",
        "Begin the evening summary",
        "Send the evening summary every day",
    ],
    "mac": ["Consider activating MAC support", "Activate MAC support"],
}
REPLACED = {
    3: ["Begin the evening summary"],
    4: [
        "Consider aviation pre-MAC help for the GACC",
        "Consider a frequency coordinator and an airspace coordinator",
        "Consider WFDSS, FBAN or fire analyst support",
        "Consider a weekly operations and duty officers' call",
    ],
    5: ["Consider activating MAC support"],
}


def sort_actions(apps: Any, _: Any) -> None:
    actions = apps.get_model("preparedness", "LevelAction").objects
    for kind, texts in KINDS.items():
        actions.filter(text__in=texts).update(kind=kind)
    for level, texts in REPLACED.items():
        actions.filter(text__in=texts).update(replaced_at_level=level)


class Migration(migrations.Migration):
    dependencies = [("preparedness", "0002_kinds_of_level_actions")]
    operations = [migrations.RunPython(sort_actions, migrations.RunPython.noop)]
