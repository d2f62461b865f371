from django.db import models


class FuelGroup(models.TextChoices):
    TIMBER = "timber"
    SLASH = "slash"
    BRUSH = "brush"
    GRASS = "grass"


class Cause(models.TextChoices):
    HUMAN = "human"
    LIGHTNING = "lightning"
    UNDETERMINED = "undetermined"


class Ownership(models.TextChoices):
    BIA = "bia", "BIA"
    BLM = "blm", "BLM"
    BOR = "bor", "BOR"
    DOD = "dod", "DOD"
    DOE = "doe", "DOE"
    NPS = "nps", "NPS"
    USFS = "usfs", "USFS"
    USFWS = "usfws", "USFWS"
    OTHER_FEDERAL = "other_federal", "Other federal"
    TRIBAL = "tribal"
    ALASKA_NATIVE = "alaska_native", "Alaska Native corporation"
    STATE = "state"
    COUNTY = "county"
    CITY = "city"
    OTHER_LOCAL = "other_local", "Other local"
    PRIVATE = "private"
    FOREIGN = "foreign"


class Organization(models.TextChoices):
    TYPE5_IC = "type5_ic", "Type 5 IC"
    TYPE4_IC = "type4_ic", "Type 4 IC"
    TYPE3_IC = "type3_ic", "Type 3 IC"
    TYPE2_IC = "type2_ic", "Type 2 IC"
    TYPE1_IC = "type1_ic", "Type 1 IC"
    TYPE3_TEAM = "type3_team", "Type 3 Team"
    TYPE2_TEAM = "type2_team", "Type 2 Team"
    TYPE1_TEAM = "type1_team", "Type 1 Team"
    CIMT = "cimt", "CIMT"
    NIMO = "nimo", "NIMO"
    AREA_COMMAND = "area_command", "Area Command"
    UNIFIED_COMMAND = "unified_command", "Unified Command"
    SOPL = "sopl", "SOPL"


TEAMS = frozenset(each for each in Organization if "team" in each or each in ("cimt", "nimo"))


class UnprotectedReason(models.TextChoices):
    THREATENS = "threatens", "It threatens protected land"
    BURNED_ONTO = "burned_onto", "It has burned onto protected land"


class ChargeMethod(models.TextChoices):
    MEMBERS = "members", "A code for each fire (preferred)"
    MEMBERS_AND_COMPLEX = "members_and_complex", "Those, and a new code for the complex"
    OTHER = "other", "Another method"


class ReportStatus(models.TextChoices):
    INITIAL = "initial"
    UPDATE = "update"
    FINAL = "final"


class Gacc(models.TextChoices):
    AICC = "AICC", "Alaska"
    EACC = "EACC", "Eastern"
    GBCC = "GBCC", "Great Basin"
    ONCC = "ONCC", "Northern California"
    NRCC = "NRCC", "Northern Rockies"
    NWCC = "NWCC", "Northwest"
    RMCC = "RMCC", "Rocky Mountain"
    SACC = "SACC", "Southern"
    OSCC = "OSCC", "Southern California"
    SWCC = "SWCC", "Southwest"
    NICC = "NICC", "National"
