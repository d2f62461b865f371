"""Where this office lives, and what the other parts of the settings build on."""

import os
from pathlib import Path

import django_stubs_ext
import environ

from gacc.datadir import data_dir, secret_key
from gacc.environment import check_environment

django_stubs_ext.monkeypatch()
check_environment(os.environ)
env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parents[1]
# A wheel carries templates and static files inside this package; a checkout has them beside it.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = data_dir()

DEMO = False
DEBUG = env.bool("GACC_DEBUG", False)
SECRET_KEY = env.str("GACC_SECRET_KEY", "") or secret_key(DATA_DIR)
BASE_URL = env.str("GACC_BASE_URL", "http://127.0.0.1:8000").rstrip("/")
MAP_TILES = env.str("GACC_MAP_TILES", "")
MAP_CREDIT = env.str("GACC_MAP_CREDIT", "")
FEED_URL = env.str("GACC_FEED_URL", "") or (
    "https://services3.arcgis.com/T4QMspbfLg3qTGWY/arcgis/rest/services/"
    "WFIGS_Incident_Locations_YearToDate/FeatureServer/0/query"
)
