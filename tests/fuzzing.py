"""Seeded damage to a scenario. TEXSIM_FUZZ=20 gives the tests that use it 20 times the seeds."""

import copy
import os

JUNK = [0, -1, 7, 1e9, float("nan"), True, "", "U", "SW", [], {}, [[]], [1, 2], [{}], {"T": 5}]


def seeds(count):
    return range(count * int(os.environ.get("TEXSIM_FUZZ", "1")))


def places(data, key=()):
    """Each table or list, with a name or position in it and the whole key of that."""
    for name in list(data) if isinstance(data, dict) else range(len(data)):
        yield data, name, (*key, name)
        if isinstance(data[name], dict | list):
            yield from places(data[name], (*key, name))


def odd_value(old, dice):
    """Most often one that could be allowed, so that the damage gets past the first checks."""
    if type(old) in (int, float) and dice.random() < 0.8:
        return type(old)(old * dice.choice((0, 0.1, 0.5, 2, 5))) if abs(old) < 1e9 else 1
    return copy.deepcopy(dice.choice(JUNK))


def damaged(data, dice):
    data = copy.deepcopy(data)
    for _ in range(dice.choice((1, 1, 1, 3))):
        found = list(places(data))
        numbers = [each for each in found if type(each[0][each[1]]) in (int, float)]
        if found := (numbers if dice.random() < 0.6 else found) or found:
            container, name, _ = dice.choice(found)
            if dice.random() < 0.3:
                del container[name]
            else:
                container[name] = odd_value(container[name], dice)
    return data
