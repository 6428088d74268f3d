"""The preview's server. It listens on loopback, answers only its own page, and reads no path from a request."""

import asyncio
import json
import socket
import sys
import threading
from asyncio.subprocess import DEVNULL, PIPE
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from pipespec.assets import TEMPLATES
from pipespec.preview import views
from pipespec.preview.following import Follower
from pipespec.preview.guard import LOOPBACK, OwnPagesOnly
from pipespec.preview.watching import watch

_FILES = {
    "/": ("page.html", "text/html"),
    "/page.js": ("page.js", "text/javascript"),
    "/page.css": ("page.css", "text/css"),
}
# In seconds. A browser gives up on a request that is silent for much longer.
_LONGEST_WAIT = 20


class Preview:
    def __init__(self, path: Path, out: Path) -> None:
        self.follower, self.out = Follower(path), out
        self._changed, self._building = asyncio.Event(), asyncio.Lock()
        self._stopping = threading.Event()
        self._pdf: bytes | None = None

    def _wake(self) -> None:
        self._changed.set()
        self._changed = asyncio.Event()

    @asynccontextmanager
    async def running(self, _: Starlette) -> AsyncIterator[None]:
        loop = asyncio.get_running_loop()

        def on_change() -> None:
            with suppress(RuntimeError):
                loop.call_soon_threadsafe(self._wake)

        self.follower.on_change = on_change
        watcher = threading.Thread(target=watch, args=(self.follower, self._stopping), daemon=True)
        watcher.start()
        yield
        self._stopping.set()
        await run_in_threadpool(watcher.join, 2)

    async def file(self, request: Request) -> Response:
        name, media = _FILES[request.url.path]
        return Response((TEMPLATES / "preview" / name).read_bytes(), media_type=media)

    async def state(self, request: Request) -> Response:
        """Answers once there is a version other than that which the page has."""
        if request.query_params.get("after") == str(self.follower.state.version):
            with suppress(TimeoutError):
                await asyncio.wait_for(self._changed.wait(), _LONGEST_WAIT)
        state = self.follower.state
        return JSONResponse(
            {
                "version": state.version,
                "design": state.good and state.good.side.results.front.input_hash,
                "html": views.panel(state, self.follower.path),
                "words": views.words(state),
            }
        )

    def report(self, _: Request) -> Response:
        with self.follower.busy:
            good = self.follower.state.good
            return HTMLResponse(good.report if good else "")

    def explain(self, request: Request) -> Response:
        good, id = self.follower.state.good, request.query_params.get("id", "")
        html = good and views.explanation(good.side.results, self.follower.path.name, id)
        return HTMLResponse(html) if html else PlainTextResponse("There is no such result.", 404)

    async def build(self, _: Request) -> Response:
        """By the command itself, so that the files are those of `pipespec build` and the page stays quick."""
        async with self._building:
            command = ("-P", "-m", "pipespec", "build", f"--out={self.out}", "--", str(self.follower.path))
            child = await asyncio.create_subprocess_exec(
                sys.executable, *command, stdout=DEVNULL, stderr=PIPE
            )
            said = (await child.communicate())[1].decode(errors="replace").strip()
            target, self._pdf, design = self.out / "report.pdf", None, None
            if child.returncode in (0, 1) and "Traceback" not in said:
                with suppress(OSError):
                    self._pdf = target.read_bytes()
                    design = json.loads((self.out / "results.json").read_bytes())["input_hash"]
            return JSONResponse({"design": design, "said": f"{target}\n{said}".strip() if design else said})

    async def pdf(self, _: Request) -> Response:
        if self._pdf is None:
            return PlainTextResponse("No PDF has been built from this page.", 404)
        return Response(self._pdf, media_type="application/pdf")

    def application(self, port: int) -> Starlette:
        routes = [
            *(Route(path, self.file) for path in _FILES),
            Route("/state", self.state),
            Route("/report", self.report),
            Route("/explain", self.explain),
            Route("/build", self.build, methods=["POST"]),
            Route("/report.pdf", self.pdf),
        ]
        return Starlette(
            routes=routes, middleware=[Middleware(OwnPagesOnly, port=port)], lifespan=self.running
        )


def serve(path: Path, out: Path, port: int, listening: Callable[[str], None]) -> None:
    """Until it is interrupted. Raises OSError if the port cannot be had; port 0 takes any that is free."""
    with socket.create_server((LOOPBACK, port)) as own:
        port = own.getsockname()[1]
        application = Preview(path, out).application(port)
        config = uvicorn.Config(
            application, log_level="critical", ws="none", proxy_headers=False, timeout_graceful_shutdown=1
        )
        listening(f"http://{LOOPBACK}:{port}/")
        uvicorn.Server(config).run([own])
