import re
import shutil
import subprocess

from office.services.people import issue_token
from tests.areas import loaded_area
from tests.helpers import person, skip_or_fail
from tests.manual.pages import blocks


def test_the_examples_run_in_order_and_get_the_answers_that_the_page_shows(live_server, evening):
    if not (shutil.which("curl") and shutil.which("jq")):
        skip_or_fail("curl or jq is not installed")
    loaded_area("great-basin")
    token = issue_token(by=None, user=person("admin"))
    script = "".join(blocks("api.md", "sh")).replace("http://127.0.0.1:8000", live_server.url)
    # The command would open another database. tests/processes runs it.
    start = f"set -eo pipefail\ngacc() {{ echo {token}; }}\n"

    done = subprocess.run(["bash", "-c", start + script], capture_output=True, text=True, timeout=180)

    assert done.stderr == ""
    assert done.stdout.splitlines() == re.findall("^#> (.*)", script.replace("…", "2026"), re.MULTILINE)
