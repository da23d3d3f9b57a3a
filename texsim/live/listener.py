"""The datagrams that come to a live run's radio, and an account of those that are not used."""

from collections import Counter, OrderedDict
from collections.abc import Callable

from texsim.connected.broadcast import Broadcast
from texsim.connected.message import Message
from texsim.connected.outside_bsms import OutsideBsms

REMEMBERED = 20_000
"""Messages that were sent or taken, by which one that comes back is known: some seconds' worth."""


class Listener:
    def __init__(self, broadcast: Broadcast, tell: Callable[[str], None]) -> None:
        self.used: Counter[str] = Counter()
        """By type."""
        self.unused: Counter[str] = Counter()
        """By what completes "Datagrams that ..."."""
        self._broadcast, self._tell = broadcast, tell
        self._bsms = OutsideBsms(broadcast)
        self._own: OrderedDict[bytes, None] = OrderedDict()
        self._from_outside: OrderedDict[bytes, None] = OrderedDict()

    def may_send(self, kind: str, data: bytes) -> bool:
        """A message from outside is not sent on, or one that came back would circle for ever."""
        if data in self._from_outside:
            return False
        if kind in ("BSM", "SRM"):
            _remember(self._own, data)
        return True

    def take(self, data: bytes) -> None:
        if (fault := self._use(data)) is not None:
            self.unused[fault] += 1
            if self.unused[fault] == 1:
                self._tell(f"A datagram was not used, since it {fault}. More will be counted.")

    def account(self) -> str | None:
        """For the results, if any was not used."""
        if not self.unused:
            return None
        each = "; ".join(f"{count:,} {fault}" for fault, count in self.unused.most_common())
        unused = self.unused.total()
        return f"Of {unused + self.used.total():,} datagrams, {unused:,} went unused: {each}."

    def _use(self, data: bytes) -> str | None:
        try:
            message = Message.decode(data)
        except ValueError:
            return "held no J2735 message that texsim can read"
        if message.type not in ("BSM", "SRM"):
            return f"held a {message.type}, where only BSMs and SRMs are taken"
        if message.data in self._own:
            return "held one of this run's own messages"
        _remember(self._from_outside, message.data)
        if message.type == "BSM":
            if fault := self._bsms.take(message):
                return fault
        else:
            asked = (each["request"]["id"] for each in message.value.get("requests", ()))
            if not any(map(self._broadcast.connection.is_named_by, asked)):
                return "held an SRM that asked nothing of this intersection"
            self._broadcast.take_request(message)
        self.used[message.type] += 1
        return None


def _remember(recent: OrderedDict[bytes, None], data: bytes) -> None:
    recent[data] = None
    recent.move_to_end(data)
    if len(recent) > REMEMBERED:
        recent.popitem(last=False)
