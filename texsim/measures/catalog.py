"""Every declared measure, by its name."""

from typing import Any

from texsim.measures.close_calls import CLOSE_CALL_MEASURES
from texsim.measures.conflicts import CONFLICT_MEASURES
from texsim.measures.emissions import EMISSION_MEASURES
from texsim.measures.loading import LOADING_MEASURES, PEAK_MEASURES
from texsim.measures.measure import Measure
from texsim.measures.queues import QUEUE_MEASURES
from texsim.measures.safety import CRASH_MEASURES, SITE_CRASH_MEASURES, YELLOW_MEASURES
from texsim.measures.signals import CHOICE_MEASURES, CROSSWALK_MEASURES, PHASE_MEASURES
from texsim.measures.trips import SHARE_MEASURES, TRIP_MEASURES

_OF_EVERY_GROUP: tuple[Measure[Any], ...] = (*TRIP_MEASURES, *QUEUE_MEASURES, *CRASH_MEASURES)
_OF_GROUPS: tuple[Measure[Any], ...] = (
    *_OF_EVERY_GROUP,
    *LOADING_MEASURES,
    *PEAK_MEASURES,
    *CONFLICT_MEASURES,
    *CLOSE_CALL_MEASURES,
    *SITE_CRASH_MEASURES,
    *EMISSION_MEASURES,
    *SHARE_MEASURES,
    *YELLOW_MEASURES,
)
_BY_SECTION: dict[str, tuple[Measure[Any], ...]] = {
    "phases": PHASE_MEASURES,
    "crosswalks": CROSSWALK_MEASURES,
    "dilemma_zone": CHOICE_MEASURES,
}

MAIN_MEASURES = tuple(measure.name for measure in _OF_EVERY_GROUP if measure.main)


def declaration_of(section: str, name: str) -> Measure[Any] | None:
    """`section` is a top-level key of results.json. None for a count of crashes by kind, say."""
    return next((each for each in _BY_SECTION.get(section, _OF_GROUPS) if each.name == name), None)
