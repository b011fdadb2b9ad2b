"""Source files as editors save them, which a board cannot always read."""

import codecs
import re


def _codec(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if wide := re.match(rb"(?:[\t-~]\0){2}|((?:\0[\t-~]){2})", content):
        return "utf-16-be" if wide[1] else "utf-16-le"
    return "utf-8-sig" if content.startswith(codecs.BOM_UTF8) else "utf-8"


def decode(content: bytes) -> str:
    return re.sub(r"\r\n?", "\n", content.decode(_codec(content), errors="replace"))


def objection(name: str, content: bytes) -> str | None:
    """Why a board could not run the file, and the cure."""
    if (codec := _codec(content)) == "utf-8":
        return None
    cause = "begins with a byte-order mark" if codec == "utf-8-sig" else "is in UTF-16"
    return f"{name} {cause}, so a board cannot run it: save it as UTF-8 with no BOM"
