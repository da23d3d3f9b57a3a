"""From `[connected]` to a `Connection`."""

from texsim.scenario.findings import Findings
from texsim.scenario.keys.connected import Connected, Priority
from texsim.scenario.radio import AdviceRules, Connection, ForgeryRules, PriorityRules, WarningRules
from texsim.scenario.table_units import given_inside

APPLICATIONS = {
    "red_light_warning": WarningRules,
    "speed_advice": AdviceRules,
    "priority": PriorityRules,
    "forged_spat": ForgeryRules,
}


def connection_of(given: Connected, signalled: bool, found: Findings) -> Connection:
    values = given_inside(given, found.system)
    for name, rules in APPLICATIONS.items():
        table = values.pop(name, None)
        if table is None or not table.enabled:
            continue
        if signalled:
            settings = given_inside(table, found.system)
            values[name] = rules(**{key: settings[key] for key in settings if key != "enabled"})
        else:
            found.warn(("connected", name), "has no signal to work with.", "Remove it.")
    return Connection(**values)


def default_connection() -> Connection:
    return connection_of(Connected(), False, Findings("us"))


def default_priority() -> PriorityRules:
    return PriorityRules(**Priority().model_dump(exclude={"enabled"}))
