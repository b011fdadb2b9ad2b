"""A firmware build aligns frozen Thumb code to 2 bytes, and a load relative to PC needs 4."""

import struct

import pytest

from tools import LIB
from tools.onled_cli import library
from tools.proof import mpy, targets

KERNELS = [*sorted(LIB.rglob("*_viper.py")), LIB / "ncp5008.py"]
COMPILERS = targets.compilers()


def constants(code):
    """What each instruction that counts from an aligned PC reaches, if the code is aligned."""
    found, skipped, at = [], set(), 0
    while at + 2 <= len(code):
        (op,) = struct.unpack_from("<H", code, at)
        if at in skipped:
            op = 0
        elif op >> 11 in (0b01001, 0b10100):  # LDR (literal) and ADR
            target = (at + 4 & ~3) + 4 * (op & 255)
            found.append(struct.unpack_from("<I", code, target)[0])
            skipped |= {target, target + 2}
        elif op & 0xFE1F == 0xF81F or op & 0xFB5F == 0xF20F:  # their 32-bit forms
            found.append(None)
        at += 4 if op >> 11 > 0b11100 else 2
    return found


def risky(source, arch, compiler):
    """All but the signature that a function passes on to raise for a wrong number of arguments."""
    functions = mpy.viper_functions(library.compile_file(source, arch, compiler))
    assert len(functions) == source.read_text().count("@micropython.viper")
    signatures = [count << 17 | count << 1 for count in range(1, 5)]
    return [
        value
        for code in functions
        for n, value in enumerate(constants(code))
        if n or value not in signatures
    ]


@pytest.mark.parametrize("version", COMPILERS)
@pytest.mark.parametrize("arch", ["armv6m", "armv7emsp"])
def test_no_kernel_depends_on_its_alignment(arch, version):
    assert len(KERNELS) == 4
    for kernel in KERNELS:
        assert risky(kernel, arch, COMPILERS[version]) == [], kernel.name


@pytest.mark.parametrize("version", COMPILERS)
def test_the_check_notices_a_large_constant(version, tmp_path):
    source = tmp_path / "large.py"
    source.write_text("@micropython.viper\ndef mask(x: int) -> int:\n    return x & 0x3FFFFFFF\n")
    assert risky(source, "armv6m", COMPILERS[version]) == [0x3FFFFFFF]
