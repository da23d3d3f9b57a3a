"""Hardware in the loop, over real sockets but in lock step, so that load cannot upset it."""

import json
import re
from itertools import groupby
from random import Random

import pytest
from control.bench import MOVEMENTS, Bench
from control.random_plans import random_diamond, random_inputs, random_plan
from live.units import PATIENCE, Unit, in_lock_step

import texsim
from texsim.cli import main
from texsim.connected.ntcip import objects, snmp
from texsim.connected.ntcip.hardware_loop import HardwareLoop
from texsim.control.commands import HOLD
from texsim.control.indication import PERMITTED, YELLOW
from texsim.control.mirror import Display, Mirror
from texsim.control.monitor import Monitor, bit
from texsim.control.phase import GREEN, INACTIVE, YELLOW_CHANGE
from texsim.live.addresses import parse
from texsim.live.pacing import PacedClock
from texsim.live.session import Session
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve

QUICK = ["run.warmup=0", *(f"approaches.{each}.length=400" for each in ("NB", "SB", "EB", "WB"))]


def drive(capsys, name, port, settings, *more, timeout=PATIENCE):
    words = ["live", name, "--controller", port, "--speed", "1000", "--no-radio", "--json"]
    words += [f"--set={each}" for each in settings]
    status = main([*words, "--timeout", str(timeout), *more])
    printed = capsys.readouterr()
    return status, printed.out and json.loads(printed.out), printed.err


def changed(answer, **changes):
    return snmp.encode(snmp.decode(answer, b"public")._replace(**changes))


def test_a_second_texsim_gives_the_greens_and_delay_of_the_built_in_controller(capsys):
    # One cycle only: each poll delays a change a little, and over later greens these add up.
    settings = [*QUICK, "run.duration=55"]
    unit = Unit("pedestrians", settings)
    with in_lock_step(unit) as port:
        status, looped, _ = drive(capsys, "pedestrians", port, settings)
    built_in = texsim.run(texsim.load("pedestrians", settings), runs=1).to_dict()
    assert status == 0
    for number, phase in built_in["phases"].items():
        assert looped["phases"][number]["greens"] == phase["greens"]
        green = looped["phases"][number]["green"]["mean"]
        assert green == pytest.approx(phase["green"]["mean"], abs=0.3)
    delays = [each["intersection"]["control_delay"]["mean"] for each in (looped, built_in)]
    assert delays[0] == pytest.approx(delays[1], rel=0.05)
    assert not any(unit.agent.table.controls.values())


def test_an_applications_commands_reach_the_controller_and_are_withdrawn():
    unit = Unit("pedestrians")
    site = resolve(texsim.load("pedestrians"))
    run = Run(site, 1, 1, clock=PacedClock(1000.0, lambda _: None), controller=Mirror)
    with in_lock_step(unit) as port, Session(run, print) as session:
        session.drive(parse(port, 1), b"public", PATIENCE, 16)
        run.controller.command(HOLD, 2, True, 0)
        run.advance_to(3)
        assert unit.run.controller.commanded(HOLD, 2)
    assert not unit.run.controller.commanded(HOLD, 2)


@pytest.mark.parametrize("seed", range(8))
def test_the_heads_of_a_mirrored_controller_are_its_own_and_never_trip_the_monitor(seed):
    rng = Random(seed)
    plan = random_diamond(rng) if seed % 2 else random_plan(rng, "preempted")
    bench, mirror = Bench(plan), Mirror(plan, MOVEMENTS, False, None)
    random_inputs(rng, bench, 300)
    real = bench.controller

    def phases(test):
        return sum(bit(phase.number) for phase in real.phases if test(phase.interval))

    def overlaps(test):
        return sum(bit(each.number) for each in real.overlaps if test(each.head.shown))

    while (now := min([real.wake, *(tick for tick, _ in bench.script)])) < 300_000:
        bench.run(now / 1000)
        display = Display(
            greens=phases(GREEN.__eq__),
            yellows=phases(YELLOW_CHANGE.__eq__),
            ons=phases(INACTIVE.__ne__),
            overlap_greens=overlaps(PERMITTED.__le__),
            overlap_yellows=overlaps(YELLOW.__eq__),
        )
        mirror.read(display, now)
        mirror.advance(now)
        assert not mirror.fault
        if plan.sequence:
            assert mirror.indications == real.indications
    assert sorted(each[:3] for each in mirror.greens) == sorted(each[:3] for each in real.greens)


def test_the_monitor_knows_phases_and_overlaps_that_conflict():
    monitor = Monitor(resolve(texsim.load("eight-phase")).signal)
    assert monitor.conflict(bit(2) | bit(5), 0) == monitor.conflict(bit(4), bit(1) | bit(2)) == ""
    assert monitor.conflict(bit(1) | bit(2), 0) == "phase 1 and phase 2"
    assert monitor.conflict(bit(2) | bit(8), 0) == "phase 2 and phase 8"
    assert monitor.conflict(bit(2), bit(1)) == "phase 2 and overlap A"


class MibController:
    """In the place of a `Manager`, since SNMP would take a minute. Its overlaps A and B follow from
    its phases alone, as NTCIP 1202 v03 has flashing arrows in heads of that many sections."""

    def __init__(self, sections):
        self.unit, self.sections = Unit("eight-phase"), sections

    def set(self, values):
        self.unit.agent._set(list(values.items()))

    def get(self, oids):
        self.unit.advance(0.1 * (len(oids) > 1))
        self.unit.agent._catch_up()
        phases, greens, yellows = self.unit.run.controller.numbered, 0, 0
        for overlap, included, modifier in ((1, phases[8], phases[7]), (2, phases[4], phases[3])):
            if modifier.interval == GREEN:
                greens |= overlap if self.sections == 3 else 0
            elif included.interval == GREEN:
                greens |= overlap
            elif YELLOW_CHANGE in (included.interval, modifier.interval):
                yellows |= overlap
        own = {(*objects.OVERLAP_GREENS, 1): greens, (*objects.OVERLAP_YELLOWS, 1): yellows}
        return [own[oid] if oid in own else self.unit.agent.table.readers[oid]() for oid in oids]


@pytest.mark.parametrize("sections", [3, 4])
def test_a_controller_with_the_mibs_flashing_arrows_runs_ten_minutes_without_a_flash(sections):
    site = resolve(texsim.load("eight-phase"))
    run = Run(site, 1, 1, controller=Mirror)
    left, shown = [each.name for each in site.movements].index("NBL"), []
    run.signal.listeners.append(lambda _: shown.append(run.controller.indications[left]))
    loop = HardwareLoop(MibController(sections), run.controller)
    loop.connect()
    run.clock.process(loop.polling(run.signal))
    run.advance_to(run.steps_to(600))
    assert not run.controller.fault and not run.world.crashes.contacts
    # The green arrow always has its yellow and its red before the flashing one.
    sequence = "".join("RYFG"[each] for each, _ in groupby(shown))
    assert "GYRFYR" in sequence and re.fullmatch("R?([GF]YR)*([GF]Y?)?", sequence)


def test_a_flashing_arrow_against_the_cross_street_still_trips_the_monitor():
    mirror = Mirror(resolve(texsim.load("eight-phase")).signal, MOVEMENTS, False, None)
    mirror.read(Display(greens=bit(2), overlap_yellows=bit(1)), 0)
    assert "phase 2 and overlap A" in mirror.fault


def test_conflicting_greens_bring_flashing_red_and_the_calls_are_cleared(capsys):
    unit, held = Unit("pedestrians"), []

    def conflict_once_called(asked, answer):
        if asked.kind == "get" and any(unit.agent.table.controls.values()):
            held.append(unit.time)
            bindings = snmp.decode(answer, b"public").bindings
            return changed(answer, bindings=[(bindings[0][0], 2 + 8), *bindings[1:]])
        return answer

    with in_lock_step(unit, conflict_once_called) as port:
        status, results, said = drive(capsys, "pedestrians", port, [*QUICK, "run.duration=40"])
    assert (status, len(held)) == (1, 1)
    assert "showed phase 2 and phase 4 together" in said and "flashing red" in said
    assert "flashing red" in results["warnings"][0]
    assert results["intersection"]["crashes"]["mean"] == 0
    assert not any(unit.agent.table.controls.values())


def test_silence_brings_flashing_red(capsys):
    unit = Unit("pedestrians")
    with in_lock_step(unit, lambda _, answer: answer if unit.time < 1 else None) as port:
        status, _, said = drive(capsys, "pedestrians", port, [*QUICK, "run.duration=5"], timeout=3)
    assert status == 1
    assert "gave no answer for 3 s. The signal is in flashing red" in said


def test_an_old_controller_with_a_small_buffer_is_called_by_phase(capsys):
    unit, columns = Unit("pedestrians"), set()

    def old(asked, answer):
        if len(asked.bindings) > 1:
            return changed(answer, error=snmp.TOO_BIG)
        oid, value = asked.bindings[0]
        if oid[:-1] in (objects.ACTUATION, objects.PED_ACTUATION):
            return changed(answer, error=snmp.NO_SUCH_NAME, position=1)
        if asked.kind == "set" and value:
            columns.add(oid[:-1])
        return changed(answer, error=snmp.NO_SUCH_NAME) if objects.VEH_CALL in columns else answer

    with in_lock_step(unit, old) as port:
        _, _, said = drive(capsys, "pedestrians", port, [*QUICK, "run.duration=30"])
    assert "calls go to its phases" in said
    assert objects.VEH_CALL in columns
    assert "refused object" in said and "could not be cleared" in said


@pytest.mark.parametrize(
    ("more", "words"), [([], "--allow-writes"), (["--community", "other"], "does not answer")]
)
def test_a_controller_that_cannot_be_driven_is_bad_input(capsys, tmp_path, more, words):
    with in_lock_step(Unit("pedestrians", writable=False)) as port:
        more = [*more, "--out", str(tmp_path / "out")]
        timeout = 0.2 if "other" in more else PATIENCE
        status, _, said = drive(capsys, "pedestrians", port, [], *more, timeout=timeout)
    assert status == 2
    assert f"--controller 127.0.0.1:{port}: " in said and words in said
    assert not list(tmp_path.iterdir())


def test_a_request_for_priority_is_passed_on_to_the_controller():
    unit = Unit("pedestrians")
    ambulance = "special_vehicles=[{time=0, movement='NBT', vehicle_class='ambulance'}]"
    site = resolve(texsim.load("pedestrians", [*QUICK, "connected.priority={}", ambulance]))
    run = Run(site, 1, 1, clock=PacedClock(1000.0, lambda _: None), controller=Mirror)
    with in_lock_step(unit) as port, Session(run, print) as session:
        session.drive(parse(port, 1), b"public", PATIENCE, 16)
        run.advance_to(run.steps_to(4))
        real = unit.run.controller
        assert any(real.commanded(HOLD, number) for number in real.numbered)
