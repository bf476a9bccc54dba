"""Runs each claim in a worker process, where a crash or a hang costs that claim alone."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from exactif import watch
from exactif.errors import ExactifWarning, InputError, InternalError, Place, UndecidedError
from exactif.verify.audit.findings import Audit, Finding
from exactif.verify.audit.scripts import Script, claims_in, error_message, place_of
from exactif.verify.verdicts import Verdict
from exactif.workers.pool import SHARED, Pool


class Job(NamedTuple):
    script: Script
    position: int
    pending: Finding  # its verdict is `error` until a check replaces it
    citation: str
    seconds: float


def run(scripts: Sequence[Script], count: int, executor: Executor | None, seconds: float) -> Audit:
    """Check every claim, for `seconds` each: on the executor if given, else `count` at a time."""
    with closing(Pool()) as pool:
        pool.reserve(1 if executor else count)
        jobs = [job for script in scripts for job in _listed(pool, script, seconds)]
        if not jobs:
            raise InputError("none of the files defines an exactif.Paper with claims")
        if executor:
            pool.close()
            findings = _gathered(executor, _check, jobs)
        elif count == 1:  # with no threads, a worker that dies is replaced by a quick fork
            findings = _with_progress((_check(job, pool) for job in jobs), jobs)
        else:
            threads = ThreadPoolExecutor(count)
            try:
                findings = _gathered(threads, partial(_check, pool=pool), jobs)
            finally:
                threads.shutdown(wait=False, cancel_futures=True)
    citations = {job.pending.paper: job.citation for job in jobs}
    return Audit(claims=tuple(findings), citations=citations)


def _gathered(executor: Executor, work: Callable[[Job], Finding], jobs: list[Job]) -> list[Finding]:
    futures = [executor.submit(work, job) for job in jobs]
    try:
        return _with_progress(map(_awaited, jobs, futures), jobs)
    finally:
        for future in futures:
            future.cancel()


def _awaited(job: Job, future: Future[Finding]) -> Finding:
    try:
        return future.result()
    except Exception as error:  # the executor itself lost the job
        return replace(job.pending, reason=error_message(error))


def _with_progress(findings: Iterable[Finding], jobs: list[Job]) -> list[Finding]:
    """Collect the findings, reporting progress. After Ctrl-C, the claims left are undecided."""
    done = []
    try:
        for finding in findings:
            done.append(finding)
            watch.checkpoint(f"{len(done)} of {len(jobs)} claims")
    except watch.STOPS as stop:
        reason = watch.stop_reason(stop)
        rest = jobs[len(done) :]
        done += [replace(job.pending, verdict=Verdict.UNDECIDED, reason=reason) for job in rest]
    return done


def _listed(pool: Pool, script: Script, seconds: float) -> list[Job]:
    try:
        return pool.call(_jobs_of, script, seconds, seconds=max(seconds, 10))
    except (UndecidedError, InternalError) as error:
        raise InputError(f"the file could not be loaded: {error}", Place(script.path)) from None


def _jobs_of(script: Script, seconds: float) -> list[Job]:
    jobs = []
    for position, (paper, claim) in enumerate(claims_in(script)):
        pending = Finding(
            paper=paper.name,
            where=claim.where,
            verdict=Verdict.ERROR,
            expected=claim.expected,
            statement=_one_line(claim.check),
            reason="",
            says=_one_line(claim.says),
            note=_one_line(claim.note),
            correction=claim.correction,
        )
        limit = seconds if claim.time_limit is None else claim.time_limit
        jobs.append(Job(script, position, pending, paper.citation, limit))
    return jobs


def _check(job: Job, pool: Pool = SHARED) -> Finding:
    """Have a worker judge the claim. An executor's process or machine uses its own shared pool."""
    try:
        return pool.call(_judge_in_worker, job, seconds=job.seconds)
    except UndecidedError as error:
        return replace(job.pending, verdict=Verdict.UNDECIDED, reason=str(error))
    except (InputError, InternalError) as error:
        return replace(job.pending, reason=str(error))


def _judge_in_worker(job: Job) -> Finding:
    _, claim = claims_in(job.script)[job.position]
    if (claim.where, _one_line(claim.check)) != (job.pending.where, job.pending.statement):
        raise InputError("the file does not state the same claims each time that it is run")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ExactifWarning)
            verdict, reason, proof = claim.check.run()
    except UndecidedError:
        raise
    except (Exception, SystemExit) as error:
        place = place_of(error, job.script)
        where = f"{place}: " if place.line else ""
        return replace(job.pending, reason=where + error_message(error))
    return replace(job.pending, verdict=verdict, reason=reason, proof=proof)


def _one_line(text: object) -> str:
    return " ".join(str(text).split())
