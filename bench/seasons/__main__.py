"""`open` makes an office with the demo's day. `add COUNT NOW` gives it seasons, and prints what it holds as JSON."""

import json
import sys
from datetime import datetime

import django


def main(command: str, *arguments: str) -> None:
    django.setup()
    from bench.seasons.office import add_seasons, describe, open_office

    if command == "open":
        open_office()
    else:
        add_seasons(int(arguments[0]), datetime.fromisoformat(arguments[1]))
        print(json.dumps(describe()))


main(*sys.argv[1:])
