"""The fields of the five messages, in the order that they are sent, under the standard's names."""

from texsim.connected.j2735.uper import (
    AsnType,
    BitString,
    Choice,
    IA5String,
    Integer,
    OctetString,
    Sequence,
    SequenceOf,
    enumerated,
)

UNSUPPORTED = AsnType()
NAME = IA5String()
COUNT = Integer(0, 127)
BYTE = Integer(0, 255)
WORD = Integer(0, 65535)
ELEVATION = Integer(-4096, 61439)
SPEED = Integer(0, 8191)
HEADING = Integer(0, 28800)


def _regional(fields: dict[str, AsnType]) -> Sequence:
    """A sequence that regions and later editions may add to."""
    return Sequence(fields | {"regional?": UNSUPPORTED}, extensible=True)


def _offset(width: int) -> Sequence:
    centimetres = Integer(-(1 << width - 1), (1 << width - 1) - 1)
    return Sequence({"x": centimetres, "y": centimetres})


LATITUDE = Integer(-900000000, 900000001)
LONGITUDE = Integer(-1799999999, 1800000001)
MINUTE = Integer(0, 527040)
INTERSECTION_ID = Sequence({"region?": WORD, "id": WORD})
POSITION = _regional({"lat": LATITUDE, "long": LONGITUDE, "elevation?": ELEVATION})

# Basic safety message.
ACCURACY = Sequence({"semiMajor": BYTE, "semiMinor": BYTE, "orientation": WORD})
ACCELERATIONS = Sequence(
    {
        "long": Integer(-2000, 2001),
        "lat": Integer(-2000, 2001),
        "vert": Integer(-127, 127),
        "yaw": Integer(-32767, 32767),
    }
)
BRAKES = Sequence(
    {
        "wheelBrakes": BitString(5),
        "traction": enumerated(4),
        "abs": enumerated(4),
        "scs": enumerated(4),
        "brakeBoost": enumerated(3),
        "auxBrakes": enumerated(4),
    }
)
SIZE = Sequence({"width": Integer(0, 1023), "length": Integer(0, 4095)})
CORE_DATA = Sequence(
    {
        "msgCnt": COUNT,
        "id": OctetString(4),
        "secMark": WORD,
        "lat": LATITUDE,
        "long": LONGITUDE,
        "elev": ELEVATION,
        "accuracy": ACCURACY,
        "transmission": enumerated(8),
        "speed": SPEED,
        "heading": HEADING,
        "angle": Integer(-126, 127),
        "accelSet": ACCELERATIONS,
        "brakes": BRAKES,
        "size": SIZE,
    }
)
PART_II = Sequence({"partII-Id": Integer(0, 63), "partII-Value": OctetString()})
BSM = _regional({"coreData": CORE_DATA, "partII?": SequenceOf(1, 8, PART_II)})

# Signal phase and timing.
TIME_MARK = Integer(0, 36111)
"""Unknown is 36001 in 2016 and 36111 in later editions, in the same 16 bits."""
TIMING = Sequence(
    {
        "startTime?": TIME_MARK,
        "minEndTime": TIME_MARK,
        "maxEndTime?": TIME_MARK,
        "likelyTime?": TIME_MARK,
        "confidence?": Integer(0, 15),
        "nextTime?": TIME_MARK,
    }
)
MOVEMENT_EVENT = _regional(
    {"eventState": enumerated(10), "timing?": TIMING, "speeds?": UNSUPPORTED}
)
MANEUVER_ASSIST = _regional(
    {
        "connectionID": BYTE,
        "queueLength?": Integer(0, 10000),
        "availableStorageLength?": Integer(0, 10000),
        "waitOnStop?": Integer(0, 1),
        "pedBicycleDetect?": Integer(0, 1),
    }
)
MOVEMENT = _regional(
    {
        "movementName?": NAME,
        "signalGroup": BYTE,
        "state-time-speed": SequenceOf(1, 16, MOVEMENT_EVENT),
        "maneuverAssistList?": SequenceOf(1, 16, MANEUVER_ASSIST),
    }
)
INTERSECTION_STATE = _regional(
    {
        "name?": NAME,
        "id": INTERSECTION_ID,
        "revision": COUNT,
        "status": BitString(16),
        "moy?": MINUTE,
        "timeStamp?": WORD,
        "enabledLanes?": SequenceOf(1, 16, BYTE),
        "states": SequenceOf(1, 255, MOVEMENT),
        "maneuverAssistList?": SequenceOf(1, 16, MANEUVER_ASSIST),
    }
)
SPAT = _regional(
    {"timeStamp?": MINUTE, "name?": NAME, "intersections": SequenceOf(1, 32, INTERSECTION_STATE)}
)

# Map data.
SPEED_LIMIT = Sequence({"type": enumerated(13, extensible=True), "speed": SPEED})
LANE_TYPE = Choice(
    {
        "vehicle": BitString(8, extensible=True),
        "crosswalk": BitString(16),
        "bikeLane": BitString(16),
        "sidewalk": BitString(16),
        "median": BitString(16),
        "striping": BitString(16),
        "trackedVehicle": BitString(16),
        "parking": BitString(16),
    },
    extensible=True,
)
LANE_ATTRIBUTES = Sequence(
    {
        "directionalUse": BitString(2),
        "sharedWith": BitString(10),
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
        "pathEndPointAngle": Integer(-150, 150),
        "laneCrownPointCenter": Integer(-128, 127),
        "laneCrownPointLeft": Integer(-128, 127),
        "laneCrownPointRight": Integer(-128, 127),
        "laneAngle": Integer(-180, 180),
        "speedLimits": SequenceOf(1, 9, SPEED_LIMIT),
        "regional": UNSUPPORTED,
    },
    extensible=True,
)
NODE_ATTRIBUTES = _regional(
    {
        "localNode?": SequenceOf(1, 8, enumerated(12, extensible=True)),
        "disabled?": SequenceOf(1, 8, enumerated(38, extensible=True)),
        "enabled?": SequenceOf(1, 8, enumerated(38, extensible=True)),
        "data?": SequenceOf(1, 8, LANE_DATA),
        "dWidth?": Integer(-512, 511),
        "dElevation?": Integer(-512, 511),
    }
)
NODE = Sequence({"delta": OFFSET, "attributes?": NODE_ATTRIBUTES}, extensible=True)
NODE_LIST = Choice({"nodes": SequenceOf(2, 63, NODE), "computed": UNSUPPORTED}, extensible=True)
CONNECTING_LANE = Sequence({"lane": BYTE, "maneuver?": BitString(12)})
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
        "ingressApproach?": Integer(0, 15),
        "egressApproach?": Integer(0, 15),
        "laneAttributes": LANE_ATTRIBUTES,
        "maneuvers?": BitString(12),
        "nodeList": NODE_LIST,
        "connectsTo?": SequenceOf(1, 16, CONNECTION),
        "overlays?": SequenceOf(1, 5, BYTE),
    }
)
GEOMETRY = _regional(
    {
        "name?": NAME,
        "id": INTERSECTION_ID,
        "revision": COUNT,
        "refPoint": POSITION,
        "laneWidth?": Integer(0, 32767),
        "speedLimits?": SequenceOf(1, 9, SPEED_LIMIT),
        "laneSet": SequenceOf(1, 255, LANE),
        "preemptPriorityData?": UNSUPPORTED,
    }
)
MAP = _regional(
    {
        "timeStamp?": MINUTE,
        "msgIssueRevision": COUNT,
        "layerType?": enumerated(8, extensible=True),
        "layerID?": Integer(0, 100),
        "intersections?": SequenceOf(1, 32, GEOMETRY),
        "roadSegments?": UNSUPPORTED,
        "dataParameters?": UNSUPPORTED,
        "restrictionList?": UNSUPPORTED,
    }
)

# Signal request message.
ACCESS_POINT = Choice(
    {"lane": BYTE, "approach": Integer(0, 15), "connection": BYTE}, extensible=True
)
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
VEHICLE_ID = Choice({"entityID": OctetString(4), "stationID": Integer(0, 4294967295)})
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
        "transitStatus?": BitString(8),
        "transitOccupancy?": enumerated(8),
        "transitSchedule?": Integer(-122, 121),
    }
)
SRM = _regional(
    {
        "timeStamp?": MINUTE,
        "second": WORD,
        "sequenceNumber?": COUNT,
        "requests?": SequenceOf(1, 32, REQUEST_PACKAGE),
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
    {"sequenceNumber": COUNT, "id": INTERSECTION_ID, "sigStatus": SequenceOf(1, 32, STATUS_PACKAGE)}
)
SSM = _regional(
    {
        "timeStamp?": MINUTE,
        "second": WORD,
        "sequenceNumber?": COUNT,
        "status": SequenceOf(1, 32, SIGNAL_STATUS),
    }
)
