"""Each Viper kernel and its generated twin give the same results."""

from expect import needs_viper
from kernels import compare


def test_the_render_kernel_and_its_twin_agree_on_random_scenes():
    needs_viper()
    assert compare(1500) > 3000  # passes that changed a level
