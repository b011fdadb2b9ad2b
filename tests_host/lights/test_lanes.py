"""The Viper short cut gives the same levels as the plain code."""

import lanes
import rigs  # noqa: F401
from expect import needs_viper


def test_random_programs_give_the_same_levels_with_and_without_it():
    needs_viper()
    assert lanes.compare(2500) > 1000  # updates in which a lane was open
