"""Dates and times, as counts write them."""

import datetime
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

Order = Literal["mdy", "dmy"]
DAY, NOON = 1440, 720
"""Minutes."""
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_DATE = re.compile(
    r"(?<![\d.:])(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?([-/.]) ?\d\d?\1 ?(?:\d{4}|\d\d)(?![.:]\d)"
    rf"|\d\d?(?:st|nd|rd|th|\.)?[- /]?{_MONTH}[- /,]*(?:\d{{4}}|\d\d(?!:))"
    rf"|{_MONTH}[- /]?\d\d?(?:st|nd|rd|th)?[- /,]+\d{{4}}|(?:19|20)\d\d[01]\d[0-3]\d)(?!\d)"
)
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b")
_CLOCK = re.compile(
    r"(?:(\d\d?) ?[:.,h] ?(\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?|(\d{1,4})(?:[.,]0)?)"
    r" ?(?:([ap])\.? ?(?:m\.?)?|h|hrs)?"
)
_ZONE = re.compile(r" ?(z|utc|gmt|[ecmp][sd]t|ces?t|bst)? ?([-+]\d\d(:?\d\d)?)?$")
_SERIAL = re.compile(r"(0|[3-6]\d{4})(?:[.,](\d+))?")
_DATE_THEN_TIME = re.compile(
    r"(\d{4}[-/]\d\d[-/]\d\d|\d\d?(?:/\d\d?/|\.\d\d?\.)(?:\d\d){1,2})[ T](\d.*)"
)
_PERIODS = {"am|morning": 8 * 60, "md|midday|noon": NOON, "pm|afternoon|evening": 17 * 60}
"""Where in the day to keep an hour that has a name and no time."""
_FIRST_SERIAL_DAY = datetime.date(1899, 12, 30)


class Stamp(NamedTuple):
    """What one cell says of when."""

    date: str = ""
    """As written, since the order of day and month is settled for the file as a whole."""
    minute: int | None = None
    either_half: bool = False
    """Whether it could be a time of a 12-hour clock, written without AM or PM."""
    has_half: bool = False
    span: int | None = None
    """Minutes, for a range."""
    utc: bool = False
    nominal: bool = False
    """Whether the file gives no time, and `minute` only keeps its hours apart."""


@lru_cache(maxsize=16_384)
def stamp_in(cell: str, serial: bool = False) -> Stamp | None:
    """None unless the whole cell is a date, a time, a range of times, or a date with either.

    With `serial`, 0.25 is a quarter of a day, as spreadsheets store it, and not 0:25.
    """
    if len(cell) > 80:
        return None
    text = _WEEKDAY.sub("", cell.casefold()).strip(" ,.")
    if (found := _SERIAL.fullmatch(text)) and (serial or found[1] != "0"):
        day = _FIRST_SERIAL_DAY + datetime.timedelta(int(found[1]))
        minute = round(float(f"0.{found[2] or 0}") * DAY)
        return Stamp("" if found[1] == "0" else day.isoformat(), minute)
    date = found[0] if (found := _DATE.search(text)) else ""
    text = _DATE.sub("", text).strip(" ,t")
    if not text:
        return Stamp(date) if date else None
    # The clock on the street is what matters, so an offset from UTC is dropped.
    zone = _ZONE.search(text)
    if zone and zone[0] and (zone[1] or "+" in zone[0] or (date and " " not in zone[0][1:])):
        utc = bool(re.fullmatch(r" ?(z|utc|\+00:?0*)", zone[0]))
        return _times(date, text[: zone.start()], utc)
    return _times(date, text, False)


def date_and_time(cell: str, serial: bool) -> tuple[str, Stamp | None]:
    """As `stamp_in`, with the date apart, so that the days of a long count share their stamps."""
    if (found := _DATE_THEN_TIME.fullmatch(cell)) and (time := _after_a_date(found[2])):
        return found[1], time
    stamp = stamp_in(cell, serial)
    return (stamp.date, stamp._replace(date="")) if stamp and stamp.date else ("", stamp)


@lru_cache(maxsize=16_384)
def _after_a_date(time: str) -> Stamp | None:
    stamp = stamp_in(f"2000-01-01 {time}")
    return stamp and stamp._replace(date="")


def period_in(text: str) -> Stamp | None:
    """For the name of an hour, such as "AM Peak", but not for a time such as "4:15 PM"."""
    plain = text[:200].casefold().replace(".", "").replace("_", " ")
    named = [at for names, at in _PERIODS.items() if re.search(rf"(?<!\d )\b({names})\b", plain)]
    return Stamp(minute=named[0], span=60, nominal=True) if len(named) == 1 else None


def date_among(cell: str) -> str:
    found = _DATE.search(cell[:200].casefold())
    return found[0] if found and not found[0].isdigit() else ""


def _times(date: str, text: str, utc: bool) -> Stamp | None:
    parts = [part.strip() for part in re.split(r"-|to|~", text)]
    if len(parts) == 2 and parts[0].isdecimal() and len(parts[0]) <= 2:
        # 7-8 and 4-5 PM are hours, but 0-15 is the first quarter of the day.
        if parts[1].isdecimal() and int(parts[1]) % 12 == (int(parts[0]) + 1) % 12:
            parts = [f"{part}:00" for part in parts]
        elif parts[1].endswith(("m", "m.")):
            parts[0] += ":00"
    clocks = [_clock(part) for part in parts]
    times = [clock for clock in clocks if clock]
    if len(times) != len(clocks) or len(times) > 2:
        return None
    (start, half), (end, end_half) = times[0], times[-1]
    either = not half and 60 <= start < NOON + 60
    span = (end - start) % (NOON if either else DAY) if len(times) == 2 else None
    if span and either and (end_half or end >= NOON + 60):
        return Stamp(date, (end - span) % DAY, False, end_half, span, utc)
    if span and half and not end_half:
        span %= NOON
    return Stamp(date, start, either, half, span, utc)


def _clock(text: str) -> tuple[int, bool] | None:
    """The minute of the day, and whether AM or PM was given."""
    found = _CLOCK.fullmatch(text)
    if not found:
        return None
    if not found[4]:
        hour, minute = int(found[1]), int(found[2])
    elif found[5] and len(found[4]) <= 2:
        hour, minute = int(found[4]), 0
    else:
        hour, minute = divmod(int(found[4]), 100)
    if found[5] and hour <= 12:
        hour = hour % 12 + 12 * (found[5] == "p")
    if minute > 59 or hour * 60 + minute > DAY:
        return None
    return hour * 60 + minute + (int(found[3] or 0) >= 30), bool(found[5])


def unwound(stamps: Sequence[Stamp]) -> list[int]:
    """The minutes of one table's times of one date, in the order of its rows.

    That order tells afternoon from morning on a 12-hour clock, and shows when midnight passes.
    """
    minutes = [stamp.minute or 0 for stamp in stamps]
    falls = [at for at in range(1, len(minutes)) if minutes[at] < minutes[at - 1]]
    if not falls:
        return minutes
    marked = any(stamp.has_half for stamp in stamps)
    in_order = len(falls) <= 2 < len(minutes) - len(falls)
    if in_order and all(stamp.either_half or stamp.has_half for stamp in stamps):
        if not marked and len(falls) == 2:
            minutes[0] %= NOON  # A whole day, which starts at 12:00.
        for at in range(1, len(minutes)):
            if stamps[at].either_half:
                morning = minutes[at] % NOON
                minutes[at] = morning if morning >= minutes[at - 1] else morning + NOON
    step = min((b - a for a, b in pairwise(minutes) if b > a), default=0)
    for at in range(1, len(minutes)):
        if step and minutes[at] + DAY == minutes[at - 1] + step and len(falls) <= 3:
            minutes[at:] = [minute + DAY for minute in minutes[at:]]
    return minutes


def date_of(text: str, order: Order) -> datetime.date | None:
    """None if there is no such day."""
    numbers = re.findall(r"\d+", text)
    if name := re.search("|".join(_MONTHS), text):
        parts = [numbers[1], str(_MONTHS.index(name[0]) + 1), numbers[0]]
    elif len(numbers) == 1:
        parts = [text[:4], text[4:6], text[6:]]
    elif len(numbers[0]) == 4:
        parts = numbers
    else:
        parts = [numbers[2], *(numbers[:2] if order == "mdy" else numbers[1::-1])]
    year, month, day = map(int, parts)
    try:
        date = datetime.date(year + 2000 * (year < 100), month, day)
    except ValueError:
        return None
    return date if 1900 < date.year < 2200 else None


def order_of(dates: Iterable[str]) -> tuple[Order, bool]:
    """The likelier order of day and month, and whether the other would give other dates."""
    written = list(dates)
    orders: list[Order] = ["dmy", "mdy"] if any("." in each for each in written) else ["mdy", "dmy"]
    readings = {order: [date_of(text, order) for text in written] for order in orders}

    def strangeness(order: Order) -> tuple[int, int]:
        days = [date.toordinal() for date in readings[order] if date]
        return readings[order].count(None), max(days, default=0) - min(days, default=0)

    doubtful = readings["mdy"] != readings["dmy"] and all(all(each) for each in readings.values())
    return min(orders, key=strangeness), doubtful
