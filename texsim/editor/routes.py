"""The server's addresses. They serve this release's page alone, and may change in any release."""

import json
import sys
import traceback
from collections.abc import AsyncIterator, Callable
from contextlib import aclosing
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Mount, Route

import replay.animator
from replay.page import POLICY
from texsim.editor.answers import Answers
from texsim.editor.folder import Folder
from texsim.editor.jobs import Jobs
from texsim.problems import ScenarioError

_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
}
"""Given here, since Windows's registry often has the wrong type for a script."""
_SOURCES = {
    "": Path(__file__).with_name("page"),
    "animator/": Path(replay.animator.__file__).parent,
}


def application(folder: Folder, opening: dict[str, str], jobs: Jobs, token: str) -> Starlette:
    answers = Answers(folder, opening, jobs)
    files = {
        lead + path.relative_to(place).as_posix(): path
        for lead, place in _SOURCES.items()
        for path in place.rglob("*")
        if path.suffix in _TYPES
    }

    async def source(request: Request) -> Response:
        path = files.get(request.path_params["name"] or "index.html")
        if path is None:
            return _missing()
        # Each server has its own token, and so its own addresses, whose contents never change.
        kept = {"Cache-Control": "private, max-age=86400"} if path.suffix != ".html" else {}
        return Response(path.read_bytes(), headers=kept, media_type=_TYPES[path.suffix])

    async def question(request: Request) -> Response:
        answer, body = answers.questions.get(request.path_params["name"]), await request.body()
        if answer is None:
            return _missing()
        told = await run_in_threadpool(_attempt, lambda: answer(**json.loads(body)))
        return Response(json.dumps(told), media_type="application/json")

    async def job(request: Request) -> Response:
        prepare, body = answers.jobs.get(request.path_params["name"]), await request.body()
        if prepare is None:
            return _missing()

        async def lines() -> AsyncIterator[str]:
            try:
                queue, task = await run_in_threadpool(lambda: prepare(**json.loads(body)))
                async with aclosing(queue.news_of(task)) as stream:
                    async for news in stream:
                        if await request.is_disconnected():
                            return
                        yield f"{json.dumps(answers.with_page_kept(news))}\n"
            except Exception as error:
                yield f"{json.dumps(_refusal(error))}\n"

        return StreamingResponse(lines(), media_type="application/x-ndjson")

    async def page(request: Request) -> Response:
        text = answers.pages.get(request.path_params["name"])
        policy = {"Content-Security-Policy": f"{POLICY}; frame-ancestors 'self'"}
        return Response(text, headers=policy, media_type="text/html") if text else _missing()

    routes = [
        Route("/ask/{name}", question, methods=["POST"]),
        Route("/job/{name}", job, methods=["POST"]),
        Route("/made/{name}", page),
        Route("/{name:path}", source),
    ]
    return Starlette(routes=[Mount(f"/{token}", routes=routes)])


def _missing() -> Response:
    return Response("There is no such page.", 404, media_type="text/plain")


def _attempt(answer: Callable[[], Any]) -> Any:
    try:
        return answer()
    except Exception as error:
        return _refusal(error)


def _refusal(error: Exception) -> dict[str, str]:
    """A refusal is an ordinary answer, which the page shows in words."""
    if isinstance(error, ScenarioError):
        return {"refused": str(error)}
    if isinstance(error, OSError):
        name = f"{Path(error.filename).name}: " if error.filename else ""
        return {"refused": f"{name}{error.strerror or error}."}
    if isinstance(error, RecursionError):
        return {"refused": "The file is nested too deeply to be a scenario."}
    traceback.print_exception(error, file=sys.stderr)
    return {"refused": f"texsim failed ({type(error).__name__}: {error}). Your work is unchanged."}
