"""The page's addresses. Each action takes JSON, hands it to a worker and gives JSON back."""

from __future__ import annotations

import json
import secrets
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from starlette import requests as http
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route, Router

from exactif.errors import InputError, InternalError
from exactif.report.html import STYLESHEET
from exactif.web import work
from exactif.web.catalogue import catalogue
from exactif.web.forms import Form
from exactif.web.jobs import Job, Lane, Workers
from exactif.web.kept import Kept
from exactif.web.offers import offers
from exactif.web.requests import Request
from exactif.workers.process import Reply

_STATIC = Path(__file__).parent / "static"
# Windows takes the types of files from its registry, where that of .js is often wrong.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_READING_SECONDS = 15
_SHOWING_SECONDS = 60
_MOST_KEPT = 24
_MOST_KEPT_BYTES = 256 << 20

Json = dict[str, Any]


class Page:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._running: dict[str, Job] = {}
        self._kept: dict[str, Kept] = {}

    def router(self, token: str) -> Router:
        """Everything is read from the disk here, once, so that no request names a file."""
        front = (_STATIC / "index.html").read_text("utf-8").replace("{token}", token)
        static = {
            path.name: (path.read_bytes(), _MEDIA_TYPES[path.suffix])
            for path in _STATIC.iterdir()
            if path.suffix in _MEDIA_TYPES
        }
        static["report.css"] = STYLESHEET.encode(), "text/css"
        static["catalogue.json"] = json.dumps(catalogue()).encode(), "application/json"
        actions: dict[str, Callable[..., Any]] = {
            "open": self._open,
            "read": self._read,
            "answer": self._answer,
            "progress": self._progress,
            "cancel": self._cancel,
            **{name: partial(self._about, name) for name in work.ACTIONS},
        }
        routes = [Route("/", partial(_constant, front, HTMLResponse.media_type))]
        routes += [Route(f"/{token}/{k}", partial(_constant, *x)) for k, x in static.items()]
        routes += [
            Route(f"/{token}/{name}", partial(_responded, action), methods=["POST"])
            for name, action in actions.items()
        ]
        return Router(routes, redirect_slashes=False)

    async def _open(self, request: Request, client: http.Request) -> Json:
        upload = request.text("name"), request.content("content")
        job = Job(work.open_file, *upload, seconds=_READING_SECONDS)
        return _as_json(await self._run(job, Lane.SHOWING, request, client))

    async def _read(self, request: Request, client: http.Request) -> Json:
        form = Form.of(request)
        job = Job(work.read, form, seconds=_READING_SECONDS)
        reading = _as_json(await self._run(job, Lane.SHOWING, request, client), form)
        return reading | offers(form, reading.pop("found", None))

    async def _answer(self, request: Request, client: http.Request) -> Json:
        form = Form.of(request)
        job = Job(work.answer, form, seconds=form.seconds)
        reply = await self._run(job, Lane.SOLVING, request, client)
        if reply.error:
            return _as_json(reply, form)
        key = secrets.token_hex(8)
        self._kept[key] = Kept(form, reply.value, tuple(reply.warned))
        while len(self._kept) > 1 and (
            len(self._kept) > _MOST_KEPT
            or sum(len(each.pickled) for each in self._kept.values()) > _MOST_KEPT_BYTES
        ):
            del self._kept[next(iter(self._kept))]
        return {"key": key}

    async def _about(self, action: str, request: Request, client: http.Request) -> Json:
        if (kept := self._kept.get(request.text("key"))) is None:
            return {"error": {"kind": "gone", "message": "this answer is not kept; ask again"}}
        job = Job(work.about, action, kept, request, seconds=_SHOWING_SECONDS)
        lane = Lane.DRAWING if action == "draw" else Lane.SHOWING
        return _as_json(await self._run(job, lane, request, client))

    async def _progress(self, request: Request, _: http.Request) -> Json:
        job = self._running.get(request.text("job"))
        return {"progress": job.progress if job else ""}

    async def _cancel(self, request: Request, _: http.Request) -> Json:
        if job := self._running.get(request.text("job")):
            job.is_cancelled = True
        return {"cancelled": job is not None}

    async def _run(self, job: Job, lane: Lane, request: Request, client: http.Request) -> Reply:
        """The page names a job that it may want to follow or cancel."""
        name = request.text("job") or secrets.token_hex(8)
        self._running[name] = job
        try:
            return await self._workers.run(job, lane, client.is_disconnected)
        finally:
            self._running.pop(name, None)


async def _constant(content: bytes | str, media_type: str | None, _: http.Request) -> Response:
    return Response(content, media_type=media_type)


async def _responded(action: Callable[..., Any], client: http.Request) -> Response:
    try:
        return JSONResponse(await action(Request.parse(client.scope["body"]), client))
    except InputError as error:
        return JSONResponse(_as_json(Reply(None, error, [])), 400)


def _as_json(reply: Reply, form: Form | None = None) -> Json:
    """The reply's value or its error, with the warnings."""
    value, error, warned = reply
    if error is None:
        return {"warnings": warned, **value}
    kind, message, place = "undecided", str(error), {}
    if isinstance(error, InputError):
        kind, place = "input", form.located(error) if form else {}
        if place.get("field") == "source" and form and form.source:
            message = message.removeprefix(form.source.name).lstrip(",: ")
    elif isinstance(error, InternalError):
        kind = "failed"
    elif isinstance(error, KeyboardInterrupt):
        kind, message = "cancelled", "the work was cancelled"
    return {"warnings": warned, "error": {"kind": kind, "message": message, **place}}
