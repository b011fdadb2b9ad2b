"""The heap must not grow unnoticed. These are about 3% above the 64-bit Unix port's figures."""

import pytest

from tools.bench import host


@pytest.mark.parametrize(
    "name, ceiling",
    [("NCP5623", 18_800), ("CAT3626", 19_300), ("NCP5008", 19_000), ("N64L1603", 27_500)],
)
def test_a_driver_keeps_no_more_heap_than_its_ceiling(name, ceiling):
    assert 2000 < host.heap_kept(name) <= ceiling


def test_a_pulsing_light_keeps_no_more_heap_than_its_ceiling():
    assert host.heap_kept("NCP5623") < host.heap_kept("NCP5623", pulse=True) <= 76_000
