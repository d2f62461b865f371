from gacc.settings import *  # noqa: F403
from gacc.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "bench.floor"]
ALLOWED_HOSTS = ["testserver"]
