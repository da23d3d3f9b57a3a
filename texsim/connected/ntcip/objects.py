"""The identifiers of NTCIP 1202 v03 that both the agent and the manager use.

A column takes one more number, its row: a phase, a detector, or a group of eight of them.
"""

from texsim.connected.ntcip.snmp import Oid

ASC = (1, 3, 6, 1, 4, 1, 1206, 4, 2, 1)


def asc(*suffix: int) -> Oid:
    return (*ASC, *suffix)


MAX_PHASES = asc(1, 1, 0)
REDS, YELLOWS, GREENS = (asc(1, 4, 1, column) for column in (2, 3, 4))
DONT_WALKS, PED_CLEARS, WALKS = (asc(1, 4, 1, column) for column in (5, 6, 7))
VEH_CALLS, PED_CALLS, PHASE_ONS, PHASE_NEXTS = (asc(1, 4, 1, column) for column in (8, 9, 10, 11))
OMIT, PED_OMIT, HOLD, FORCE_OFF, VEH_CALL, PED_CALL = (asc(1, 5, 1, each) for each in range(2, 8))
ACTUATION, PED_ACTUATION = asc(2, 12, 1, 2), asc(2, 13, 1, 2)
PREEMPT_STATE = asc(6, 3, 1, 2)
OVERLAP_REDS, OVERLAP_YELLOWS, OVERLAP_GREENS = (asc(9, 4, 1, column) for column in (2, 3, 4))


def group_of(number: int) -> int:
    return (number - 1) // 8 + 1


def byte_of(members: int, group: int) -> int:
    """One group's part of a set whose lowest bit is number 1."""
    return members >> 8 * (group - 1) & 0xFF


def dotted(oid: Oid) -> str:
    return ".".join(map(str, oid))
