"""The SIT-209 program's resource types, from ICS-209-PLUS (St. Denis et al. 2020, CC BY 4.0)."""

CREWS = {"CR1": "Crew, Type 1", "CR2IA": "Crew, Type 2IA", "CR2": "Crew, Type 2"}
ENGINES = {f"ENG{n}": f"Engine, Type {n}" for n in range(1, 8)}
HELICOPTERS = {f"HEL{n}": f"Helicopter, Type {n}" for n in range(1, 4)}
RESOURCE_TYPES = {
    **CREWS, **ENGINES, **HELICOPTERS,
    "OVH": "Overhead", "DOZR": "Dozer", "WTDS": "Tender, Water (Support)", "WTDT": "Tender, Water (Tactical)",
    "CRC": "Crew, Camp", "MAST": "Masticator", "SKID": "Skidgine", "TRVH": "Track Vehicle",
    **{f"TPL{n}": f"Tractor Plow, Type {n}" for n in range(1, 5)},
    **{f"AT{n}": f"Airtanker, Type {n}" for n in range(1, 4)},
    "SEAT": "Airtanker, Single Engine", "VLAT": "Airtanker, VLAT", "FWAT": "Fixed Wing, Air Tactical",
    "ASM": "Fixed Wing, ASM", "LEAD": "Fixed Wing, LEAD", "FWRE": "Fixed Wing, Recon", "AEAP": "Aerial Apparatus",
    "ASTR": "Air Supply Truck", "AMBL": "Ambulance", "FB": "Boat, Fire", "RB": "Boat, Rescue",
    "TB": "Boat, Transportation", "K9BS": "Canine, Bomb Squad", "K9N": "Canine, Narcotics",
    "K9PU": "Canine, Police", "K9SAR": "Canine, SAR", "CRT": "Cave Rescue Team", "CFR": "Crash Rescue (Aircraft)",
    "DECON": "Decontamination Unit", "FDU": "Food Dispensing Unit", "GISU": "GIS Unit",
    "HAZU": "Hazardous Materials Unit", "HRU": "Heavy Rescue Unit", "ILAU": "Illumination Unit (Lighting)",
    "MLAU": "Laundry, Mobile", "MCIT": "Mass Casualty Incident Trailer", "MSQD": "Medic Squad",
    "MRT": "Mine Rescue Team", "MCC": "Mobile Communications Center", "MCU": "Mobile Coroner Unit",
    "MKU": "Mobile Kitchen Unit", "MSAR": "Mountain SAR Team", "QUINT": "Quint, Combination", "RSQU": "Rescue Unit",
    "RMDU": "Rescue/Medical Unit", "SALU": "Salvage Unit", "MSHWR": "Shower, Mobile", "TRT": "Technical Rescue Team",
    "WTDP": "Tender, Potable Water", "BUS": "Transportation, Bus, Coach", "HAZTR": "Truck, Hazmat",
    "USRT": "Underwater Search & Recovery Team", "USAR": "Urban SAR Team", "WPP": "Water Purification Plant",
    "WRT": "Water Rescue Team",
}  # fmt: skip
