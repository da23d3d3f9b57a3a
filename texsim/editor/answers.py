"""What the server does for each request. It holds no design, since the page sends the text."""

import secrets
from collections.abc import Callable
from functools import partial
from typing import Any

from texsim import __version__
from texsim.editor import aerials, drafts, home, saving, tasks
from texsim.editor.changes.actions import changed
from texsim.editor.description import description
from texsim.editor.design import Design
from texsim.editor.fields import fields
from texsim.editor.folder import Folder
from texsim.editor.jobs import Jobs, News, Queue, Task

Sent = dict[str, Any]
"""A design as the page sends it: its `text`, its `path` if it has one, and perhaps its `aerial`."""
Job = tuple[Queue, Task]

KEPT_PAGES = 6
"""Reports, animations and comparisons, which are kept in memory for the page's frames."""


class Answers:
    def __init__(self, folder: Folder, opening: dict[str, str], jobs: Jobs) -> None:
        self._folder, self._opening, self._jobs = folder, opening, jobs
        self.pages: dict[str, str] = {}
        self.questions: dict[str, Callable[..., Any]] = {
            "start": self._start,
            "files": lambda: {"files": folder.scenarios(), "drafts": drafts.kept(folder)},
            "thumbnail": partial(home.thumbnail, folder),
            "ready": lambda name: {"text": home.ready_text(name)},
            "open": partial(saving.opened, folder),
            "save": partial(saving.save, folder),
            "stamp": lambda name: {"stamp": saving.stamp_of(folder, name)},
            "free-name": lambda name: {"name": folder.free_name(name)},
            "keep-draft": partial(drafts.keep, folder),
            "drop-draft": partial(drafts.drop, folder),
            "describe": self._describe,
            "alternative": self._alternative,
            "import": self._import,
            "keep-image": partial(aerials.keep, folder),
            "image": partial(aerials.read, folder),
        }
        self.jobs: dict[str, Callable[..., Job]] = {
            "results": lambda design: (
                jobs.live,
                partial(tasks.live, self._design(design).scenario),
            ),
            "animation": self._animation,
            "report": self._report,
            "optimize": self._optimize,
            "compare": self._compare,
            "evaluate": self._evaluate,
        }

    def with_page_kept(self, news: News) -> News:
        if "page" not in news:
            return news
        name = secrets.token_hex(8)
        self.pages = dict([*self.pages.items(), (name, news["page"])][-KEPT_PAGES:])
        return news | {"page": f"made/{name}"}

    def _design(self, sent: Sent) -> Design:
        return Design(self._folder, sent.get("path"), sent["text"])

    def _start(self) -> dict[str, Any]:
        return {
            "version": __version__,
            "folder": str(self._folder.root),
            "opening": self._opening,
            "gallery": home.gallery(),
            "fields": fields(),
        }

    def _describe(
        self, design: Sent, action: str | None = None, dragging: bool = False, **arguments: Any
    ) -> dict[str, Any]:
        given = self._design(design)
        told = changed(given, action, arguments) if action else given
        told.is_sketch = dragging
        return description(told)

    def _alternative(
        self, design: Sent, name: str, action: str | None = None, **arguments: Any
    ) -> dict[str, str]:
        new = self._design(design).alternative(name)
        return {"text": (changed(new, action, arguments) if action else new).text}

    def _import(self, files: list[Any], choices: dict[str, Any], into: Sent | None = None) -> Any:
        # Imported here, since the readers of three formats would slow every start.
        from texsim.editor.imports import imported

        return imported(self._folder, files, choices, self._design(into) if into else None)

    def _animation(self, design: Sent) -> Job:
        overlay = {}
        if aerial := design.get("aerial"):
            overlay["aerial"] = aerial | {"image": self._folder.file(aerial["image"])}
        scenario, scratch = self._design(design).scenario, self._folder.own("scratch")
        return self._jobs.live, partial(tasks.animation, scenario, scratch, overlay)

    def _report(self, design: Sent) -> Job:
        scenario, scratch = self._design(design).scenario, self._folder.own("scratch")
        return self._jobs.studies, partial(tasks.report, scenario, scratch, self._jobs.cores)

    def _optimize(self, design: Sent, objective: str, plan: int | None = None) -> Job:
        options = {"objective": objective, "plan": plan}
        scenario = self._design(design).scenario
        return self._jobs.studies, partial(tasks.optimize, scenario, options, self._jobs.cores)

    def _evaluate(self, design: Sent) -> Job:
        scenario = self._design(design).scenario
        return self._jobs.studies, partial(tasks.evaluate, scenario, self._jobs.cores)

    def _compare(self, designs: list[Sent]) -> Job:
        """One that comes without its text is read from its file."""
        whole = (d if "text" in d else saving.opened(self._folder, d["path"]) for d in designs)
        scenarios = [self._design(each).scenario for each in whole]
        return self._jobs.studies, partial(tasks.compare, scenarios, self._jobs.cores)
