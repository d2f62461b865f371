"""The form's pick lists. Those of the SIT-209 program are from ICS-209-PLUS (St. Denis et al. 2020, CC BY 4.0)."""


def _keyed(*labels: str) -> dict[str, str]:
    return {label.lower().replace(" ", "_").replace("-", "_"): label for label in labels}


# These three are the incident's own lists. Rules cannot import a model, so a test holds them alike.
CAUSES = _keyed("Human", "Lightning", "Undetermined")
OWNERSHIPS = {
    **_keyed("BIA", "BLM", "BOR", "DOD", "DOE", "NPS", "USFS", "USFWS", "Other federal", "Tribal"),
    "alaska_native": "Alaska Native corporation",
    **_keyed("State", "County", "City", "Other local", "Private", "Foreign"),
}
ORGANIZATIONS = {
    **{f"type{n}_ic": f"Type {n} IC" for n in range(5, 0, -1)},
    **{f"type{n}_team": f"Type {n} Team" for n in range(3, 0, -1)},
    **_keyed("CIMT", "NIMO", "Area Command", "Unified Command", "SOPL"),
}

REPORTS = _keyed("Initial", "Update", "Final")
BEHAVIORS = _keyed("Minimal", "Moderate", "Active", "Extreme")
CLOSURES = _keyed("Area", "Road", "Trail")
SIZE_UNITS = _keyed(
    "Acres", "Hectares", "Square miles", "Square kilometers", "City blocks", "Multiple city blocks"
)
DESCRIPTORS = _keyed(
    "Smoldering", "Creeping", "Backing", "Flanking", "Running", "Uphill runs", "Wind-driven runs", "Torching",
    "Isolated torching", "Single tree torching", "Group torching", "Short crown runs", "Crowning", "Spotting",
    "Short-range spotting", "Long-range spotting",
)  # fmt: skip
STRATEGIES = {
    "monitor_percent": "Monitor",
    "confine_percent": "Confine",
    "point_zone_percent": "Point zone",
    "full_suppression_percent": "Full suppression",
}
# By number: the model's name, and what a briefing calls it.
FUELS = {
    "1": ("Short Grass (1 foot)", "short grass"),
    "2": ("Timber (Grass and Understory)", "timber"),
    "3": ("Tall Grass (2.5 feet)", "tall grass"),
    "4": ("Chaparral (6 feet)", "chaparral"),
    "5": ("Brush (2 feet)", "brush"),
    "6": ("Dormant Brush, Hardwood Slash", "brush"),
    "7": ("Southern Rough", "southern rough"),
    "8": ("Closed Timber Litter", "closed timber litter"),
    "9": ("Hardwood Litter", "hardwood litter"),
    "10": ("Timber (Litter and Understory)", "timber"),
    "11": ("Light Logging Slash", "light slash"),
    "12": ("Medium Logging Slash", "medium slash"),
    "13": ("Heavy Logging Slash", "heavy slash"),
}
FUEL_MODELS = {number: name for number, (name, _) in FUELS.items()}
STRUCTURES = {
    "single_residences": "Single residences",
    "multiple_residences": "Multiple residences",
    "mixed_structures": "Mixed commercial and residential",
    "commercial_structures": "Nonresidential commercial",
    "minor_structures": "Other minor structures",
}
HARMS = {"threatened": "Threatened in 72 hours", "damaged": "Damaged", "destroyed": "Destroyed"}
STATUSES = {
    "fatalities": "Fatalities",
    "injured": "With injuries or illness",
    "trapped": "Trapped or in need of rescue",
    "missing": "Missing",
    "evacuated": "Evacuated",
    "sheltering": "Sheltering in place",
    "in_shelters": "In temporary shelters",
    "immunized": "Have received mass immunizations",
    "to_immunize": "Require immunizations",
    "quarantined": "In quarantine",
    "other": "Other",
}
GROUPS = ("public", "responders")
THREAT_MANAGEMENT = _keyed(
    "No likely threat", "Potential future threat", "Mass notifications in progress",
    "Mass notifications completed", "No evacuation imminent", "Planning for evacuation",
    "Planning for shelter-in-place", "Evacuation in progress", "Shelter-in-place in progress",
    "Repopulation in progress", "Mass immunization in progress", "Mass immunization complete",
    "Quarantine in progress", "Area restriction in effect",
)  # fmt: skip
HORIZONS = {
    "12h": "12 hours",
    "24h": "24 hours",
    "48h": "48 hours",
    "72h": "72 hours",
    "later": "After 72 hours",
}
