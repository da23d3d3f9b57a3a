"""The fields of the five messages, in the order that they are sent, under the standard's names."""

from texsim.connected.j2735.uper import (
    Bits,
    Choice,
    Kind,
    ListOf,
    Octets,
    Sequence,
    Text,
    Whole,
    enumerated,
)

UNSUPPORTED = Kind()
NAME = Text()
COUNT = Whole(0, 127)
BYTE = Whole(0, 255)
WORD = Whole(0, 65535)
ELEVATION = Whole(-4096, 61439)
SPEED = Whole(0, 8191)
HEADING = Whole(0, 28800)


def _regional(fields: dict[str, Kind]) -> Sequence:
    """A sequence that regions and later editions may add to."""
    return Sequence(fields | {"regional?": UNSUPPORTED}, extensible=True)


def _offset(width: int) -> Sequence:
    centimetres = Whole(-(1 << width - 1), (1 << width - 1) - 1)
    return Sequence({"x": centimetres, "y": centimetres})


LATITUDE = Whole(-900000000, 900000001)
LONGITUDE = Whole(-1799999999, 1800000001)
MINUTE = Whole(0, 527040)
INTERSECTION_ID = Sequence({"region?": WORD, "id": WORD})
POSITION = _regional({"lat": LATITUDE, "long": LONGITUDE, "elevation?": ELEVATION})

# Basic safety message.
ACCURACY = Sequence({"semiMajor": BYTE, "semiMinor": BYTE, "orientation": WORD})
ACCELERATIONS = Sequence(
    {
        "long": Whole(-2000, 2001),
        "lat": Whole(-2000, 2001),
        "vert": Whole(-127, 127),
        "yaw": Whole(-32767, 32767),
    }
)
BRAKES = Sequence(
    {
        "wheelBrakes": Bits(5),
        "traction": enumerated(4),
        "abs": enumerated(4),
        "scs": enumerated(4),
        "brakeBoost": enumerated(3),
        "auxBrakes": enumerated(4),
    }
)
SIZE = Sequence({"width": Whole(0, 1023), "length": Whole(0, 4095)})
CORE_DATA = Sequence(
    {
        "msgCnt": COUNT,
        "id": Octets(4),
        "secMark": WORD,
        "lat": LATITUDE,
        "long": LONGITUDE,
        "elev": ELEVATION,
        "accuracy": ACCURACY,
        "transmission": enumerated(8),
        "speed": SPEED,
        "heading": HEADING,
        "angle": Whole(-126, 127),
        "accelSet": ACCELERATIONS,
        "brakes": BRAKES,
        "size": SIZE,
    }
)
PART_II = Sequence({"partII-Id": Whole(0, 63), "partII-Value": Octets()})
BSM = _regional({"coreData": CORE_DATA, "partII?": ListOf(1, 8, PART_II)})

# Signal phase and timing.
TIME_MARK = Whole(0, 36001)
TIMING = Sequence(
    {
        "startTime?": TIME_MARK,
        "minEndTime": TIME_MARK,
        "maxEndTime?": TIME_MARK,
        "likelyTime?": TIME_MARK,
        "confidence?": Whole(0, 15),
        "nextTime?": TIME_MARK,
    }
)
MOVEMENT_EVENT = _regional(
    {"eventState": enumerated(10), "timing?": TIMING, "speeds?": UNSUPPORTED}
)
MANEUVER_ASSIST = _regional(
    {
        "connectionID": BYTE,
        "queueLength?": Whole(0, 10000),
        "availableStorageLength?": Whole(0, 10000),
        "waitOnStop?": Whole(0, 1),
        "pedBicycleDetect?": Whole(0, 1),
    }
)
MOVEMENT = _regional(
    {
        "movementName?": NAME,
        "signalGroup": BYTE,
        "state-time-speed": ListOf(1, 16, MOVEMENT_EVENT),
        "maneuverAssistList?": ListOf(1, 16, MANEUVER_ASSIST),
    }
)
INTERSECTION_STATE = _regional(
    {
        "name?": NAME,
        "id": INTERSECTION_ID,
        "revision": COUNT,
        "status": Bits(16),
        "moy?": MINUTE,
        "timeStamp?": WORD,
        "enabledLanes?": ListOf(1, 16, BYTE),
        "states": ListOf(1, 255, MOVEMENT),
        "maneuverAssistList?": ListOf(1, 16, MANEUVER_ASSIST),
    }
)
SPAT = _regional(
    {"timeStamp?": MINUTE, "name?": NAME, "intersections": ListOf(1, 32, INTERSECTION_STATE)}
)

# Map data.
SPEED_LIMIT = Sequence({"type": enumerated(13, extensible=True), "speed": SPEED})
LANE_TYPE = Choice(
    {
        "vehicle": Bits(8, extensible=True),
        "crosswalk": Bits(16),
        "bikeLane": Bits(16),
        "sidewalk": Bits(16),
        "median": Bits(16),
        "striping": Bits(16),
        "trackedVehicle": Bits(16),
        "parking": Bits(16),
    },
    extensible=True,
)
LANE_ATTRIBUTES = Sequence(
    {
        "directionalUse": Bits(2),
        "sharedWith": Bits(10),
        "laneType": LANE_TYPE,
        "regional?": UNSUPPORTED,
    }
)
NODE_POSITION = Sequence({"lon": LONGITUDE, "lat": LATITUDE})
OFFSET = Choice(
    {
        "node-XY1": _offset(10),
        "node-XY2": _offset(11),
        "node-XY3": _offset(12),
        "node-XY4": _offset(13),
        "node-XY5": _offset(14),
        "node-XY6": _offset(16),
        "node-LatLon": NODE_POSITION,
        "regional": UNSUPPORTED,
    }
)
LANE_DATA = Choice(
    {
        "pathEndPointAngle": Whole(-150, 150),
        "laneCrownPointCenter": Whole(-128, 127),
        "laneCrownPointLeft": Whole(-128, 127),
        "laneCrownPointRight": Whole(-128, 127),
        "laneAngle": Whole(-180, 180),
        "speedLimits": ListOf(1, 9, SPEED_LIMIT),
        "regional": UNSUPPORTED,
    },
    extensible=True,
)
NODE_ATTRIBUTES = _regional(
    {
        "localNode?": ListOf(1, 8, enumerated(12, extensible=True)),
        "disabled?": ListOf(1, 8, enumerated(38, extensible=True)),
        "enabled?": ListOf(1, 8, enumerated(38, extensible=True)),
        "data?": ListOf(1, 8, LANE_DATA),
        "dWidth?": Whole(-512, 511),
        "dElevation?": Whole(-512, 511),
    }
)
NODE = Sequence({"delta": OFFSET, "attributes?": NODE_ATTRIBUTES}, extensible=True)
NODE_LIST = Choice({"nodes": ListOf(2, 63, NODE), "computed": UNSUPPORTED}, extensible=True)
CONNECTING_LANE = Sequence({"lane": BYTE, "maneuver?": Bits(12)})
CONNECTION = Sequence(
    {
        "connectingLane": CONNECTING_LANE,
        "remoteIntersection?": INTERSECTION_ID,
        "signalGroup?": BYTE,
        "userClass?": BYTE,
        "connectionID?": BYTE,
    }
)
LANE = _regional(
    {
        "laneID": BYTE,
        "name?": NAME,
        "ingressApproach?": Whole(0, 15),
        "egressApproach?": Whole(0, 15),
        "laneAttributes": LANE_ATTRIBUTES,
        "maneuvers?": Bits(12),
        "nodeList": NODE_LIST,
        "connectsTo?": ListOf(1, 16, CONNECTION),
        "overlays?": ListOf(1, 5, BYTE),
    }
)
GEOMETRY = _regional(
    {
        "name?": NAME,
        "id": INTERSECTION_ID,
        "revision": COUNT,
        "refPoint": POSITION,
        "laneWidth?": Whole(0, 32767),
        "speedLimits?": ListOf(1, 9, SPEED_LIMIT),
        "laneSet": ListOf(1, 255, LANE),
        "preemptPriorityData?": UNSUPPORTED,
    }
)
MAP = _regional(
    {
        "timeStamp?": MINUTE,
        "msgIssueRevision": COUNT,
        "layerType?": enumerated(8, extensible=True),
        "layerID?": Whole(0, 100),
        "intersections?": ListOf(1, 32, GEOMETRY),
        "roadSegments?": UNSUPPORTED,
        "dataParameters?": UNSUPPORTED,
        "restrictionList?": UNSUPPORTED,
    }
)

# Signal request message.
ACCESS_POINT = Choice({"lane": BYTE, "approach": Whole(0, 15), "connection": BYTE}, extensible=True)
REQUEST = _regional(
    {
        "id": INTERSECTION_ID,
        "requestID": BYTE,
        "requestType": enumerated(4, extensible=True),
        "inBoundLane": ACCESS_POINT,
        "outBoundLane?": ACCESS_POINT,
    }
)
REQUEST_PACKAGE = _regional(
    {"request": REQUEST, "minute?": MINUTE, "second?": WORD, "duration?": WORD}
)
VEHICLE_ID = Choice({"entityID": Octets(4), "stationID": Whole(0, 4294967295)})
REQUESTOR_TYPE = _regional(
    {
        "role": enumerated(23, extensible=True),
        "subrole?": enumerated(16),
        "request?": enumerated(16),
        "iso3883?": UNSUPPORTED,
        "hpmsType?": enumerated(16, extensible=True),
    }
)
MOTION = Sequence({"transmisson": enumerated(8), "speed": SPEED})
POSITION_VECTOR = Sequence(
    {"position": POSITION, "heading?": HEADING, "speed?": MOTION}, extensible=True
)
REQUESTOR = _regional(
    {
        "id": VEHICLE_ID,
        "type?": REQUESTOR_TYPE,
        "position?": POSITION_VECTOR,
        "name?": NAME,
        "routeName?": NAME,
        "transitStatus?": Bits(8),
        "transitOccupancy?": enumerated(8),
        "transitSchedule?": Whole(-122, 121),
    }
)
SRM = _regional(
    {
        "timeStamp?": MINUTE,
        "second": WORD,
        "sequenceNumber?": COUNT,
        "requests?": ListOf(1, 32, REQUEST_PACKAGE),
        "requestor": REQUESTOR,
    }
)

# Signal status message.
REQUESTER = Sequence(
    {
        "id": VEHICLE_ID,
        "request": BYTE,
        "sequenceNumber": COUNT,
        "role?": enumerated(23, extensible=True),
        "typeData?": REQUESTOR_TYPE,
    },
    extensible=True,
)
STATUS_PACKAGE = _regional(
    {
        "requester?": REQUESTER,
        "inboundOn": ACCESS_POINT,
        "outboundOn?": ACCESS_POINT,
        "minute?": MINUTE,
        "second?": WORD,
        "duration?": WORD,
        "status": enumerated(8, extensible=True),
    }
)
SIGNAL_STATUS = _regional(
    {"sequenceNumber": COUNT, "id": INTERSECTION_ID, "sigStatus": ListOf(1, 32, STATUS_PACKAGE)}
)
SSM = _regional(
    {
        "timeStamp?": MINUTE,
        "second": WORD,
        "sequenceNumber?": COUNT,
        "status": ListOf(1, 32, SIGNAL_STATUS),
    }
)
