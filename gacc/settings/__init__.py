"""Everything an installation may change comes from the environment: see docs/running.md."""

from gacc.settings.api import *  # noqa: F403
from gacc.settings.background import *  # noqa: F403
from gacc.settings.database import *  # noqa: F403
from gacc.settings.installation import *  # noqa: F403
from gacc.settings.logs import *  # noqa: F403
from gacc.settings.signin import *  # noqa: F403
from gacc.settings.web import *  # noqa: F403
