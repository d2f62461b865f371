"""`import FILE` or `export FORMAT`, in a process of its own. It prints what the work took, as JSON."""

import json
import os
import resource
import sys
import time
from pathlib import Path

import django

from bench.sites import peak_megabytes


def main(job: str, argument: str) -> None:
    django.setup()
    from incidents.models import DuplicatePair, Incident
    from incidents.services.importing import import_incidents
    from incidents.wfigs.export import export_chunks

    started = time.perf_counter()
    if job == "import":
        import_incidents(by=None, path=Path(argument), all_areas=True)
    else:
        with Path(os.devnull).open("wb") as nowhere:
            nowhere.writelines(export_chunks(Incident.objects.all(), argument))
    seconds = time.perf_counter() - started
    # A workbook's reader is a child. The two peaks are added, though they may not come together.
    readers = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e6
    outcome = {
        "seconds": seconds,
        "megabytes": peak_megabytes(os.getpid()) + readers,
        "incidents": Incident.objects.count(),
        "versions": Incident.history.count(),
        "pairs": DuplicatePair.objects.count(),
    }
    print(json.dumps(outcome))


if __name__ == "__main__":
    main(*sys.argv[1:])
