"""`exactif serve`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated

from exactif.cli import terminal
from exactif.cli.arguments import Option, Parser
from exactif.lazy import extra


def serve(
    port: Annotated[
        int | None, Option(metavar="N", help="The port on 127.0.0.1. 0 takes any free one.")
    ] = None,
    no_browser: Annotated[bool, Option(help="Only print the page's address.")] = False,
) -> None:
    """Open a page in the browser, to paste problems into.

    The page works on this computer alone, and needs no network. Ctrl-C ends it.
    """
    for package in ("starlette", "uvicorn"):
        extra(package, "web", "the page")
    from exactif.web.server import Server

    server = Server(port)
    terminal.show(server.address)
    terminal.show("exactif's page is at that address. Keep this window open; Ctrl-C ends it.")
    server.serve_until_interrupted(opens_browser=not no_browser)


def run(words: Sequence[str]) -> int:
    serve(**Parser(serve).read(words))
    return 0
