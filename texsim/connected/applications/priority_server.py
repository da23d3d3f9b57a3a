"""At the roadside: keeps the requests for priority, serves the most urgent, and answers by SSM."""

from dataclasses import dataclass

from texsim.connected.application import RoadsideApplication
from texsim.connected.applications.priority_request import CANCEL
from texsim.connected.applications.priority_timing import PriorityTiming
from texsim.connected.j2735.frame import Value
from texsim.connected.message import Message
from texsim.control.cabinet import Requested
from texsim.control.indication import PERMITTED, ticks
from texsim.scenario.radio import PriorityRules

PROCESSING, GRANTED, REJECTED, MAX_PRESENCE = 2, 4, 5, 6
EMERGENCY_ROLES = frozenset({6, 12, 13, 14})
"""Emergency, police, fire and ambulance."""
MOST_REQUESTS = 32
"""As many as an SSM can list. Further ones are dropped."""
GRACE = 5000
"""Ticks for which a request outlasts the time at which its vehicle was due."""
UNKNOWN_MINUTE, LAST_MILLISECOND, UNKNOWN_DURATION = 527_040, 60_999, 65_535


@dataclass
class Request:
    reply: Value
    """Its entry in an SSM."""
    movement: int | None
    emergency: bool
    first: int
    due: int
    expires: int
    """The three are ticks."""


class PriorityServer(RoadsideApplication):
    hears = ("SRM",)

    def __init__(self, rules: PriorityRules) -> None:
        self.rules = rules
        self.broadcast = broadcast = self._unit.broadcast
        self.requests: dict[tuple[str, int], Request] = {}
        controller = broadcast.run.controller
        # A controller of the user's takes no commands.
        obeys = controller is not None and not isinstance(controller, Requested)
        self.timing = (
            PriorityTiming(self._unit, controller, rules) if controller and obeys else None
        )
        self.sent = 0
        self.owes_reply = False

    def receive(self, message: Message) -> None:
        value, now = message.value, self.broadcast.now
        requestor = value["requestor"]
        for package in value.get("requests", ()):
            asked = package["request"]
            key = (repr(requestor["id"]), asked["requestID"])
            if not self.broadcast.connection.is_named_by(asked["id"]):
                continue
            if asked["requestType"] == CANCEL:
                self.requests.pop(key, None)
            elif key in self.requests or len(self.requests) < MOST_REQUESTS:
                first = self.requests[key].first if key in self.requests else now
                emergency = requestor.get("type", {}).get("role") in EMERGENCY_ROLES
                reply, movement = _reply(value, package), self._movement(asked)
                self.requests[key] = Request(
                    reply, movement, emergency, first, *self._times(package)
                )
                self.owes_reply = True

    def step(self) -> None:
        now = self.broadcast.now
        self.requests = {key: each for key, each in self.requests.items() if each.expires > now}
        waiting = [each for each in self.requests.values() if self._refusal(each) is None]
        served = min(waiting, key=lambda each: (not each.emergency, each.first), default=None)
        if self.timing is not None and self.broadcast.spat is not None:
            if served is None or served.movement is None:
                self.timing.release()
            else:
                self.timing.serve(served.movement, served.emergency, served.due - now)
            self.broadcast.spat.priority = self.timing.is_active()
        for request in self.requests.values():
            status = self._refusal(request) or (
                GRANTED if self._has_green(request, served) else PROCESSING
            )
            self.owes_reply = self.owes_reply or status != request.reply["status"]
            request.reply["status"] = status
        if self.owes_reply and self.requests:
            self._answer()
        self.owes_reply = False

    def _refusal(self, request: Request) -> int | None:
        if (
            request.movement is None
            or self.timing is None
            or not self.timing.can_serve(request.movement)
        ):
            return REJECTED
        overstayed = self.broadcast.now - request.first > ticks(self.rules.max_presence)
        return MAX_PRESENCE if overstayed else None

    def _has_green(self, request: Request, served: Request | None) -> bool:
        controller = self.broadcast.run.controller
        if controller is None or served is None or request.movement is None:
            return False
        return (
            request.movement == served.movement
            and controller.indications[request.movement] >= PERMITTED
        )

    def _times(self, package: Value) -> tuple[int, int]:
        """When the vehicle is due, and when its request lapses unless it is renewed."""
        now = self.broadcast.now
        minute, second = package.get("minute", UNKNOWN_MINUTE), package.get("second", 0)
        duration = package.get("duration", UNKNOWN_DURATION)
        timed = minute != UNKNOWN_MINUTE and second <= LAST_MILLISECOND
        due = max(now, self.broadcast.calendar.tick_of(minute, second, now)) if timed else now
        longest = ticks(self.rules.max_presence)
        if duration == UNKNOWN_DURATION:
            duration = GRACE if timed else longest + GRACE
        return due, min(due + duration, now + longest + GRACE)

    def _movement(self, asked: Value) -> int | None:
        """By the lanes, the approach or the connection. With no exit named, straight on."""
        found = []
        lanes = self.map.value["intersections"][0]["laneSet"]
        by_id = {lane["laneID"]: lane for lane in lanes}
        for lane in lanes:
            for link in lane.get("connectsTo", ()) if "maneuvers" in lane else ():
                target = link["connectingLane"]
                enters = _names(asked["inBoundLane"], lane, link)
                leaves = "outBoundLane" not in asked or _names(
                    asked["outBoundLane"], by_id[target["lane"]], link
                )
                if enters and "signalGroup" in link:
                    found.append((leaves, target["maneuver"], link["signalGroup"]))
        if not found:
            return None
        groups = self.broadcast.groups.of_movement
        return next(movement for movement, group in groups.items() if group == max(found)[2])

    def _answer(self) -> None:
        broadcast = self.broadcast
        status = {
            "sequenceNumber": self.sent % 128,
            "id": broadcast.connection.reference(),
            "sigStatus": [request.reply for request in self.requests.values()],
        }
        value = {
            "timeStamp": broadcast.calendar.minute(broadcast.now),
            "second": broadcast.calendar.millisecond(broadcast.now),
            "sequenceNumber": self.sent % 128,
            "status": [status],
        }
        self.sent += 1
        self.send(Message("SSM", value))


def _names(access: Value, lane: Value, link: Value) -> bool:
    """Whether an SRM's way of naming a point of access fits this lane and connection."""
    approach = lane.get("ingressApproach", lane.get("egressApproach"))
    return access in (
        {"lane": lane["laneID"]},
        {"approach": approach},
        {"connection": link.get("connectionID")},
    )


def _reply(value: Value, package: Value) -> Value:
    asked, requestor = package["request"], value["requestor"]
    requester = {
        "id": requestor["id"],
        "request": asked["requestID"],
        "sequenceNumber": value.get("sequenceNumber", 0),
    }
    if "type" in requestor:
        requester["typeData"] = requestor["type"]
    reply = {"requester": requester, "inboundOn": asked["inBoundLane"], "status": PROCESSING}
    if "outBoundLane" in asked:
        reply["outboundOn"] = asked["outBoundLane"]
    return reply | {key: package[key] for key in ("minute", "second", "duration") if key in package}
