"""Put the pinned browser libraries under static/vendor/. Needs npm; running the product does not."""

import re
import shutil
import subprocess
import tarfile
import tempfile
from collections.abc import Callable
from pathlib import Path

VENDOR = Path(__file__).resolve().parent.parent / "static" / "vendor"

# folder: (package at its version, files to take)
LIBRARIES = {
    "idiomorph": ("idiomorph@0.8.0", ["dist/idiomorph.min.js", "LICENSE"]),
    "leaflet": ("leaflet@1.9.4", ["dist/leaflet.js", "dist/leaflet.css", "LICENSE"]),
    "tabler": ("@tabler/core@1.7.4", ["dist/css/tabler.min.css"]),
    "tom-select": (
        "tom-select@2.7.0",
        ["dist/js/tom-select.base.min.js", "dist/css/tom-select.min.css", "LICENSE"],
    ),
    "topojson-client": ("topojson-client@3.1.0", ["dist/topojson-client.min.js", "LICENSE"]),
    "uplot": ("uplot@1.6.32", ["dist/uPlot.iife.min.js", "dist/uPlot.min.css", "LICENSE"]),
    "us-atlas": ("us-atlas@3.0.1", ["states-10m.json", "counties-10m.json", "LICENSE"]),
}

# Source maps are not shipped, so a comment that points to one would only cause a failed request.
SOURCE_MAP = re.compile(rb"/[*/]# sourceMappingURL=\S+( ?\*/)?")


def download(package: str, scratch: str) -> Callable[[str], bytes]:
    packed = subprocess.check_output(["npm", "pack", "--silent", package], cwd=scratch, text=True).strip()
    with tarfile.open(Path(scratch) / packed) as archive:
        archive.extractall(Path(scratch) / f"{packed}.d", filter="data")
    return lambda name: (Path(scratch) / f"{packed}.d" / "package" / name).read_bytes()


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for folder, (package, names) in LIBRARIES.items():
            read = download(package, scratch)
            shutil.rmtree(VENDOR / folder, ignore_errors=True)
            (VENDOR / folder).mkdir(parents=True)
            for name in names:
                (VENDOR / folder / Path(name).name).write_bytes(SOURCE_MAP.sub(b"", read(name)))
        _write_tabler_licence()


def _write_tabler_licence() -> None:
    """Its package has no licence file: the stylesheet's banner names the holders and the MIT terms."""
    banner = (VENDOR / "tabler" / "tabler.min.css").read_text()[:500]
    holders = "\n".join(re.findall(r"Copyright .*", banner))
    terms = (VENDOR / "uplot" / "LICENSE").read_text().partition("Permission is hereby")
    (VENDOR / "tabler" / "LICENSE").write_text(f"MIT License\n\n{holders}\n\n{terms[1]}{terms[2]}")


if __name__ == "__main__":
    main()
