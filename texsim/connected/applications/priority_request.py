"""On board a bus or an emergency vehicle: asks for the green by SRM, and cancels once past."""

from texsim.connected.application import Ahead, VehicleApplication
from texsim.connected.bsm import heading_of, speed_of
from texsim.connected.message import Message
from texsim.control.indication import ticks
from texsim.scenario.radio import PriorityRules

REQUEST, UPDATE, CANCEL = 1, 2, 3
ROLES = {"emergency": 6, "bus": 16, "rail": 16, "truck": 9}
REPEAT = 1.0
"""s between two SRMs."""
CANCELS = 3
"""How often a cancellation is sent, since any one may be lost."""
FORWARD_GEARS = 2


class PriorityRequest(VehicleApplication):
    hears = ()

    def __init__(self, rules: PriorityRules) -> None:
        self.rules = rules
        self.asked: Ahead | None = None
        self.number = 0
        """Of the request; there is one for each stop line on the route."""
        self.sent = 0
        self.next_time = 0.0
        self.cancels: list[tuple[int, Ahead]] = []

    def step(self) -> None:
        if self.vehicle_type not in self.rules.vehicles:
            return
        ahead, asked = self.ahead, self.asked
        if asked is not None and (ahead is None or ahead.signal_group != asked.signal_group):
            self.cancels = [(self.number, asked)] * CANCELS
            self.asked = asked = None
        if self.cancels:
            self.request(CANCEL, *self.cancels.pop())
        elif ahead is None or ahead.signal_group is None:
            return
        elif asked is None and self.time_to_line(ahead) <= self.rules.lead_time:
            self.number = (self.number + 1) % 256
            self.asked = ahead
            self.request(REQUEST, self.number, ahead)
        elif asked is not None and self.time >= self.next_time:
            self.asked = ahead
            self.request(UPDATE, self.number, ahead)

    def time_to_line(self, ahead: Ahead) -> float:
        """One in a queue expects to move up at about half the limit."""
        return max(0.0, ahead.distance) / max(self.speed, 0.5 * ahead.speed_limit)

    def request(self, kind: int, number: int, ahead: Ahead) -> None:
        unit, broadcast = self._unit, self._unit.broadcast
        calendar, now = broadcast.calendar, broadcast.now
        due = now + ticks(self.time_to_line(ahead))
        request = {
            "id": broadcast.connection.reference(),
            "requestID": number,
            "requestType": kind,
            "inBoundLane": {"lane": ahead.lane},
            "outBoundLane": {"lane": ahead.exit_lane},
        }
        requestor = {
            "id": {"entityID": f"{self.vehicle:08x}"},
            "type": {"role": ROLES.get(self.vehicle_type, 0)},
            "position": {
                "position": broadcast.place.position(unit.x, unit.y),
                "heading": heading_of(unit),
                "speed": {"transmisson": FORWARD_GEARS, "speed": speed_of(unit)},
            },
        }
        package = {
            "request": request,
            "minute": calendar.minute(due),
            "second": calendar.millisecond(due),
        }
        value = {
            "timeStamp": calendar.minute(now),
            "second": calendar.millisecond(now),
            "sequenceNumber": self.sent % 128,
            "requests": [package],
            "requestor": requestor,
        }
        self.sent += 1
        self.next_time = self.time + REPEAT - 1e-6
        self.send(Message("SRM", value))
