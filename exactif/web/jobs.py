"""Runs the page's work in other processes, where it can be followed, cancelled and lost."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import Future, ThreadPoolExecutor
from enum import Enum, auto
from typing import Any

from exactif.errors import InternalError
from exactif.web import work
from exactif.workers.pool import Pool
from exactif.workers.process import Call, Reply

_MOST_AT_ONCE = 6
_WARM_UP_SECONDS = 60
_START_SECONDS = 30
"""How long a worker may take to load a call, before the call's own clock starts."""


class Lane(Enum):
    """A kind of work.

    Each has its own workers, so that no long solve or figure holds up typing or a slider.
    """

    SHOWING = auto()
    SOLVING = auto()
    DRAWING = auto()


class Job:
    def __init__(self, function: Callable[..., Any], *arguments: Any, seconds: float) -> None:
        self.call = Call(function, arguments, {}, seconds)
        self.progress = ""
        self.is_cancelled = False

    def run_in(self, pool: Pool) -> Reply:
        """Wait for the reply. A cancelled job gives what it knows so far, as after Ctrl-C."""
        deadline = time.monotonic() + self.call.seconds + _START_SECONDS

        def listen(progress: str) -> None:
            self.progress = progress or self.progress
            if self.is_cancelled or time.monotonic() > deadline:
                raise KeyboardInterrupt

        try:
            if self.is_cancelled:
                return Reply(None, KeyboardInterrupt(), [])
            return pool.reply(self.call, listen)
        except InternalError as error:  # the worker died
            return Reply(None, KeyboardInterrupt() if self.is_cancelled else error, [])


class Workers:
    def __init__(self) -> None:
        self._pools = {lane: Pool() for lane in Lane}
        self._threads = ThreadPoolExecutor(_MOST_AT_ONCE)
        self._warming: dict[Lane, Future[Reply]] = {}
        self._jobs: set[Job] = set()
        self._is_closed = False

    def warm_up(self) -> None:
        for lane in (Lane.SHOWING, Lane.SOLVING):
            self._warming[lane] = self._submitted(Job(work.warm_up, seconds=_WARM_UP_SECONDS), lane)

    async def run(self, job: Job, lane: Lane, is_abandoned: Callable[[], Awaitable[bool]]) -> Reply:
        """The job's reply. It is cancelled once its page `is_abandoned`, as by a reload."""

        async def finished(future: Future[Reply]) -> Reply:
            waiting = asyncio.wrap_future(future)
            while not (await asyncio.wait([waiting], timeout=0.2))[0]:
                job.is_cancelled |= await is_abandoned()
            return waiting.result()

        if warming := self._warming.get(lane):  # which is quicker than starting another worker
            await finished(warming)
            self._warming.pop(lane, None)
        return await finished(self._submitted(job, lane))

    def close(self) -> None:
        self._is_closed = True
        for job in list(self._jobs):
            job.is_cancelled = True
        for pool in self._pools.values():
            pool.close()

    def _submitted(self, job: Job, lane: Lane) -> Future[Reply]:
        job.is_cancelled |= self._is_closed
        self._jobs.add(job)
        future = self._threads.submit(job.run_in, self._pools[lane])
        future.add_done_callback(lambda _: self._jobs.discard(job))
        return future
