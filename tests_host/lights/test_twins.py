"""The kernels, and what must agree with them."""

import re

import pytest

from tools import twins
from tools.onled_cli import library


@pytest.mark.parametrize("kernel", twins.KERNELS, ids=lambda path: path.stem)
def test_a_kernels_twin_is_not_stale(kernel):
    assert twins.twin_of(kernel).read_text() == twins.text(kernel), "run `make twins`"


def constants(name):
    text = (library.SOURCE / "_lights" / f"{name}.py").read_text()
    return dict(re.findall(r"^(_\w+) = const\((-?\w+)\)", text, re.MULTILINE))


def test_the_kernel_and_the_owners_of_its_records_list_the_same_fields():
    kernel, effect = map(constants, ("render_viper", "effect"))
    scene = constants("layer") | constants("scene")
    words = list(effect.items())[: list(effect).index("_STEPS") + 1]
    assert list(kernel.items())[: len(words)] == words
    assert [int(number) for _, number in words] == list(range(len(words)))
    del scene["_ALERT"]  # which the kernel knows as the state that is left
    assert scene.items() <= kernel.items()
    animation = constants("../animation")
    assert set(kernel) <= {*effect, *scene, *animation, "_FADING"}
    assert (
        f"\nFADING = const({kernel['_FADING']})" in (library.SOURCE / "_lights/cue.py").read_text()
    )
    assert all(kernel[name] == animation[name] for name in kernel.keys() & animation.keys())
