"""Conflicts by PET alone, and the artefacts among SSAM's."""

import json
from functools import reduce

import numpy as np
import pytest
from pytest import approx
from ssam.paths import Car, closing_up, packed, studied

from texsim.cli import main
from texsim.records import Thresholds
from texsim.ssam.pet_only import PetSearch
from texsim.ssam.reading import TrajectoryFile
from texsim.ssam.rectangles import collide
from texsim.ssam.trj import Steps, joined
from texsim.ssam.window import Window

CLEARING = 2 * (8 + 3) / 40
"""s in which one car's tail clears the other's side, and the other's nose comes up to it."""


def crossing(headway, at=(0.0, 0.0), time=10.0):
    """Two cars at 40 ft/s whose middles pass one point `headway` s apart."""
    return [Car(1, at, 0, (40, 40), time), Car(2, at, 90, (40, 40), time + headway)]


@pytest.mark.parametrize("at", [(0.0, 0.0), (12.5, -37.5), (3.0, 24.9)])
def test_a_close_crossing_with_no_collision_course_counts_only_by_pet(tmp_path, at):
    study = studied(tmp_path, packed(crossing(1.5, at)), pet_only=1.5)
    (found,) = study.pet_conflicts
    assert study.conflicts == []
    assert (found.first_vehicle, found.second_vehicle, found.angle) == (1, 2, 90)
    assert (found.x, found.y) == approx(at, abs=0.01)
    # Each of the two instants is known to a record.
    assert 1.5 - CLEARING <= found.pet <= 1.5 - CLEARING + 0.2


def test_a_wider_gap_following_and_passing_the_other_way_do_not_count(tmp_path):
    opposing = [Car(1, (0, 0), 0, (40, 40)), Car(2, (0, 7), 180, (40, 40))]
    for cars in (crossing(2.2), closing_up(), opposing):
        assert studied(tmp_path, packed(cars), pet_only=1.5).pet_conflicts == []


def test_the_search_finds_the_same_in_pieces_as_whole(tmp_path):
    cars = [car for time in range(7, 110, 9) for car in crossing(1.0, time=time)]
    for number, car in enumerate(cars):
        car.number = number
    (tmp_path / "long.trj").write_bytes(packed(cars, 120, bounds=9999))
    file = TrajectoryFile(tmp_path / "long.trj")
    steps = reduce(joined, file.steps())
    found = []
    for size in (len(steps.times), 37):
        search = PetSearch(file.dimensions, Thresholds(pet_only=1.0))
        for at in range(0, len(steps.times), size):
            rows = slice(at * len(cars), (at + size) * len(cars))
            part = slice(at, at + size)
            search.take(Steps(steps.times[part], steps.counts[part], steps.records[rows]))
        found.append(search.finish())
    assert found[0] == found[1] and len(found[0]) == len(cars) // 2


def test_the_option_leaves_ssams_conflicts_as_they_are(tmp_path, capsys):
    (tmp_path / "both.trj").write_bytes(
        packed([*closing_up(), Car(3, (300, 0), 90, (40, 40), 30.0)], 45)
    )
    lists = []
    for more in ([], ["--pet-only", "2"]):
        assert main(["conflicts", str(tmp_path / "both.trj"), "--json", *more]) == 0
        lists.append(json.loads(capsys.readouterr().out))
    assert lists[0]["conflicts"] == lists[1]["conflicts"]
    assert [each["artefact"] for each in lists[0]["conflicts"]] == [0]
    assert [len(each["pet_conflicts"]) for each in lists] == [0, 1]


class Swung(Car):
    """Stands facing east, while its recorded position creeps north."""

    def values(self, time):
        ends, _ = super().values(time)
        return np.add(ends, [0, 0.001 * time] * 2), (*self.size, 0.01, 0.0)


def test_a_standing_vehicle_that_ssam_swings_into_the_next_lane_is_an_artefact(tmp_path):
    waiting = Swung(1, (0, 0), 0, (0, 0))
    oncoming = Car(2, (0, 9), 180, (40, 40), 10.0)
    file = tmp_path / "swung.trj"
    file.write_bytes(packed([waiting, oncoming]))
    steps = reduce(joined, TrajectoryFile(file).steps())
    window = Window(steps, TrajectoryFile(file).dimensions, 5.0)
    rows = np.array([100, 301])
    assert collide(*window.projected(rows, 0.1).T)
    assert not collide(*window.projected(rows, 0.1, sound=True).T)
