"""The resistor on an NCP5008's or NCP5009's Iref, in either mode."""

from ._check import check


def check_rref(rref: "float | None") -> "float | None":
    """Return `rref` if it is None, or gives an Iref from 65 down to 2.5 uA."""
    return None if rref is None else check("rref", rref, 19_077, 496_000, "ohms")


def peak_ma(rref: "float | None", photo_ua: float = 0) -> float:
    """The inductor's peak in LOCAL mode. Step n gives n + 0.5 times as much."""
    if rref is None:
        raise ValueError("peak_ma() needs rref: pass the resistor on Iref, in ohms, to the driver")
    return max(1_240_000 / rref - photo_ua, 0) * 0.746  # Iref in uA, times 746
