"""Random messages, and random damage to them."""

from texsim.connected.j2735 import uper
from texsim.connected.j2735.frame import TYPES, decode, encode


def random_value(kind, rng):
    if isinstance(kind, uper.Integer):
        return rng.choice([kind.low, kind.high, rng.randint(kind.low, kind.high)])
    if isinstance(kind, uper.BitString):
        return "".join(rng.choices("01", k=kind.size))
    if isinstance(kind, uper.OctetString):
        return rng.randbytes(kind.size or rng.choice([1, 5, 200])).hex()
    if isinstance(kind, uper.IA5String):
        return "".join(chr(rng.randrange(32, 127)) for _ in range(rng.choice([1, 9, 63])))
    if isinstance(kind, uper.SequenceOf):
        return [random_value(kind.item, rng) for _ in range(kind.length.low + rng.randint(0, 1))]
    if isinstance(kind, uper.Choice):
        name = rng.choice([name for name, each in kind.options.items() if _is_supported(each)])
        return {name: random_value(kind.options[name], rng)}
    return {
        name: random_value(each, rng)
        for name, each in kind.fields.items()
        if name in kind.required or (_is_supported(each) and rng.random() < 0.6)
    }


def _is_supported(kind):
    return type(kind) is not uper.AsnType


def damaged(data, rng):
    data = bytearray(data)
    at = rng.randrange(len(data))
    way = rng.randrange(5)
    if way == 0:
        return bytes(data[:at])
    if way == 1:
        data[at:at] = rng.randbytes(rng.randint(1, 4))
    elif way == 2:
        data[at:] = rng.randbytes(len(data) - at)
    else:
        for _ in range(rng.choice([1, 1, 2, 8])):
            data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
    return bytes(data)


def fuzz(rng, messages):
    """Each is damaged twenty times. Returns how many of the results were taken and refused."""
    taken = refused = 0
    for _ in range(messages):
        name = rng.choice(list(TYPES))
        value = random_value(TYPES[name][1], rng)
        data = encode(name, value)
        assert decode(data) == (name, value)
        for _ in range(20):
            try:
                found = decode(damaged(data, rng))
            except uper.MessageError:
                refused += 1
            else:
                taken += 1
                assert decode(encode(*found)) == found
    return taken, refused
