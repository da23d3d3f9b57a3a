import pytest

import texsim
from texsim.scenario.resolve.to_site import warnings_of


@pytest.mark.parametrize(
    ("radius", "setback", "warned"), [(10, 0, True), (10, 5, False), (15, 0, False)]
)
def test_a_crosswalk_that_reaches_into_the_cross_street_is_warned_of(radius, setback, warned):
    # It ends 14 ft inside the stop line, and a truck's side is 2 ft inside its 12 ft lane.
    legs = ("NB", "SB", "EB", "WB")
    sizes = {f"approaches.{leg}.curb_radius": radius for leg in legs}
    sizes |= {f"approaches.{leg}.setback": setback for leg in legs}
    found = warnings_of(texsim.load("pedestrians", sizes))
    assert any("through traffic" in each and "setback" in each for each in found) == warned
