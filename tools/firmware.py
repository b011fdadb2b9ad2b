"""`make firmware`: the official images that the emulated Pico runs."""

import hashlib
import urllib.request
from pathlib import Path

from . import BUILD, ToolError, setting

_SITE = "https://micropython.org/resources/firmware"
USUAL = "1.25"
IMAGES = {  # the date in each one's name, and its SHA-256. The others are for the Viper kernels.
    "1.23": ("20240602", "b7966f448e5a23d2691ca28d6894065fc9dab659fcea0113a1f006c1702dd61c"),
    "1.25": ("20250415", "e0c40eacf1afc550a6add74888c48bb981b28788a6d75a62a0e2444e997b9864"),
    "1.27": ("20251209", "7942ec963839ecd827887393020e73e6355647a79bc8737bbed7a1ed77145ce9"),
    "1.28": ("20260406", "00aedb8431ebea83b470ef909509f16432c5b1b43e8f6eaf015f6f9560bc8152"),
}
MISSING = "no firmware image for the emulated Pico: run `make firmware`, or set PICO_UF2="


def name(version: str) -> str:
    return f"RPI_PICO-{IMAGES[version][0]}-v{version}.0.uf2"


def find(version: str) -> Path | None:
    """The image of `version`, downloaded or beside PICO_UF2."""
    folders = [BUILD, Path(setting("PICO_UF2") or BUILD).parent]
    return next((path for f in folders if (path := f / name(version)).is_file()), None)


def image() -> Path | None:
    """PICO_UF2, else the downloaded image, else None."""
    if given := setting("PICO_UF2"):
        if not Path(given).is_file():
            raise ToolError(f"PICO_UF2 must be a .uf2 file, and there is none at {given}")
        return Path(given)
    return find(USUAL)


def has_onled(image: Path) -> bool:
    """Whether onled is frozen into `image`. A UF2 file holds 256 bytes of flash in each 512."""
    blocks = image.read_bytes()
    flash = b"".join(blocks[at + 32 : at + 288] for at in range(0, len(blocks), 512))
    return b"onled/__init__.py\0" in flash


def download(url: str, sha256: str, to: Path) -> None:
    try:
        with urllib.request.urlopen(url, timeout=60) as response:
            content = response.read()
    except OSError as error:
        raise ToolError(f"cannot download {url} ({error}); PICO_UF2= takes a copy") from error
    if hashlib.sha256(content).hexdigest() != sha256:
        raise ToolError(f"{url} is not the image that we tested; PICO_UF2= takes any image")
    to.parent.mkdir(exist_ok=True)
    partial = to.with_suffix(".part")
    partial.write_bytes(content)
    partial.replace(to)


def main() -> None:
    for version in sorted(IMAGES, key=lambda version: version != USUAL):
        if not (BUILD / name(version)).is_file():
            download(f"{_SITE}/{name(version)}", IMAGES[version][1], BUILD / name(version))
        print(f"the image of {version} is at build/{name(version)}")
