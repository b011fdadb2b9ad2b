"""Each Viper kernel and its generated twin give the same results."""

from expect import Skip
from kernels import compare


def test_the_render_kernel_and_its_twin_agree_on_random_scenes():
    try:
        import onled._lights.render_viper  # noqa: F401
    except SyntaxError:
        raise Skip("this Unix port has no native emitter")
    assert compare(1000) > 3000
