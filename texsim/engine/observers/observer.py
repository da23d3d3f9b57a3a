"""What looks at the world after its steps. A run keeps all of them in `World.observers`."""

from collections.abc import Callable

from texsim.control.indication import NEVER


class Observer:
    """Looks after every `stride` steps, up to step `last`. A look changes nothing."""

    def __init__(self, stride: int, last: int) -> None:
        self.stride = stride
        self.last_step = last
        self.due = stride
        """The step after which it looks next."""

    def after_step(self, steps: int) -> None:
        if steps == self.due:
            self.due = NEVER if steps + self.stride > self.last_step else steps + self.stride
            self.look()

    def look(self) -> None:
        raise NotImplementedError


class Callback(Observer):
    """Calls a function after every step, once the others have looked. Since it may set off events
    of its own, the steps are then taken singly."""

    def __init__(self, function: Callable[[], None]) -> None:
        super().__init__(1, NEVER)
        self._function = function

    def after_step(self, steps: int) -> None:
        self._function()
