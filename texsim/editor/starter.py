"""Lanes and a signal to start from, for a count, which has neither."""

import math
from collections import Counter
from typing import Any

from texsim.editor.changes.lanes import USUAL_BAY, written_turns
from texsim.editor.design import Keys
from texsim.formats.counts.count import Count
from texsim.formats.counts.peak import Hour
from texsim.scenario.keys.approach import COMPASS

LANE_VOLUME = 600
"""veh/h: about what a through lane at a signal serves with room to spare."""
MOST_THROUGH_LANES = 3
LEFT_BAY, SECOND_LEFT_BAY, RIGHT_BAY = 50, 300, 300
"""veh/h of turns from which each is given."""
_EXIT_BEARING = {"L": 90, "T": 180, "R": 270}
"""Added to an approach's bearing, that of the approach whose leg a turn leads into."""
GUESSED = (
    "A count has no lanes or signal, so these are guessed from the volumes. "
    "Make them match the street."
)


def for_count(count: Count, hour: Hour, name: str) -> Keys:
    """Its volumes are left for the count's own import to fill in."""
    volumes: dict[str, Counter[str]] = {}
    for movement in count.movements:
        if volume := round(sum(hour.of(movement))):
            volumes.setdefault(movement[0], Counter())[movement[1][0].replace("U", "L")] += volume
    approaches: Keys = {
        leg: {"lanes": _lanes(turns), "left_turn": "permitted", "volume": {}}
        for leg, turns in volumes.items()
    }
    for leg, turns in volumes.items():
        for bearing in ((COMPASS[leg] + _EXIT_BEARING[turn]) % 360 for turn in turns):
            if all(abs(math.remainder(COMPASS[each] - bearing, 360)) > 45 for each in approaches):
                approaches[next(k for k in COMPASS if COMPASS[k] == bearing)] = {"lanes": []}
    title = count.site if count.site and not count.site.isdigit() else f"{name} {count.site}"
    return {"name": title.strip(), "approaches": approaches, "signal": {"type": "actuated"}}


def _lanes(turns: Counter[str]) -> list[Any]:
    if not turns["T"]:
        return [turn for turn in "LR" for _ in range(min(2, math.ceil(turns[turn] / LANE_VOLUME)))]
    lefts = (turns["L"] >= LEFT_BAY) + (turns["L"] >= SECOND_LEFT_BAY)
    rights = int(turns["R"] >= RIGHT_BAY)
    sharing = turns["T"] + turns["L"] * (not lefts) + turns["R"] * (not rights)
    through = [["T"] for _ in range(min(MOST_THROUGH_LANES, math.ceil(sharing / LANE_VOLUME)))]
    through[0] += ["L"] * (turns["L"] > 0 and not lefts)
    through[-1] += ["R"] * (turns["R"] > 0 and not rights)

    def bays(turn: str, lanes: int) -> list[Keys]:
        """A foot for each vehicle an hour is the usual first guess at storage."""
        length = max(USUAL_BAY["us"], 25 * math.ceil(turns[turn] / max(lanes, 1) / 25))
        return [{"turns": turn, "bay": min(length, 400)} for _ in range(lanes)]

    return [*bays("L", lefts), *map(written_turns, through), *bays("R", rights)]
