"""The applications that come with texsim, which `[connected]` switches on."""

from __future__ import annotations

from typing import TYPE_CHECKING

from texsim.connected.applications.forged_spat import ForgedSpat
from texsim.connected.applications.priority_request import PriorityRequest
from texsim.connected.applications.priority_server import PriorityServer
from texsim.connected.applications.red_light_warning import RedLightWarning
from texsim.connected.applications.speed_advice import SpeedAdvice

if TYPE_CHECKING:
    from texsim.connected.broadcast import Broadcast


def attach_chosen(broadcast: Broadcast) -> None:
    chosen = broadcast.connection
    if chosen.red_light_warning:
        broadcast.attach(RedLightWarning, chosen.red_light_warning._asdict())
    if chosen.speed_advice:
        broadcast.attach(SpeedAdvice, chosen.speed_advice._asdict())
    if chosen.priority:
        broadcast.always_equipped.update(chosen.priority.vehicles)
        broadcast.attach(PriorityRequest, {"rules": chosen.priority})
        serve_requests(broadcast)
    if chosen.forged_spat:
        broadcast.attach(ForgedSpat, chosen.forged_spat._asdict())


def serve_requests(broadcast: Broadcast) -> None:
    """Have the roadside unit answer SRMs, if it does not yet."""
    if not any(isinstance(each, PriorityServer) for each in broadcast.roadside.applications):
        rules = broadcast.connection.priority
        if rules is None:
            from texsim.scenario.resolve.connected import default_priority

            rules = default_priority()
        broadcast.attach(PriorityServer, {"rules": rules})
