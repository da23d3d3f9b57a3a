"""events.csv, the high-resolution log of a controller, and detectors.csv, which explains it."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from texsim.control.indication import TICKS_PER_SECOND
from texsim.records import RunRecord
from texsim.scenario.site import Site

EVENTS_HEADER = "TimeStamp,DeviceId,EventId,Parameter\n"
DETECTORS_HEADER = "DeviceId,Phase,Parameter,Function\n"
DEVICE = 1
EPOCH = datetime(2000, 1, 1)
"""The date and time at which warm-up starts."""


def event_rows(site: Site, record: RunRecord) -> Iterator[str]:
    """Times are cut to the tenth of a second that controllers log."""
    yield EVENTS_HEADER
    for tick, code, parameter in record.events:
        seconds, rest = divmod(tick, TICKS_PER_SECOND)
        time = f"{EPOCH + timedelta(seconds=seconds)}.{10 * rest // TICKS_PER_SECOND}00"
        yield f"{time},{DEVICE},{code},{parameter}\n"


def detector_rows(site: Site, record: RunRecord) -> Iterator[str]:
    """Each detector's phases, and its function in the words of the ATSPM tools."""
    yield DETECTORS_HEADER
    at_line = {zone.detector for zone in site.zones if zone.at_stop_line}
    for index, detector in enumerate(site.signal.detectors if site.signal else ()):
        function = "Stopbar Count" if detector.kind == "pulse" else "Presence"
        for link in detector.links:
            named = function if index in at_line else "Advance"
            yield f"{DEVICE},{link.phase},{detector.number},{named}\n"
