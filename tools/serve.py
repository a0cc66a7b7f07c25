"""Serve the built book on this machine.

`python -m http.server` asks the system for each file's type. Windows often answers that a script
is plain text, and the browser then refuses to start the calculator. This server knows the types.
"""

import argparse
import contextlib
import os
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

TYPES = {
    ".css": "text/css",
    ".html": "text/html; charset=utf-8",
    ".ipynb": "application/x-ipynb+json",
    ".js": "text/javascript",
    ".json": "application/json",
    ".md": "text/plain; charset=utf-8",
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".txt": "text/plain; charset=utf-8",
    ".wasm": "application/wasm",
    ".webp": "image/webp",
    ".woff": "font/woff",
    ".woff2": "font/woff2",
    ".zip": "application/zip",
}


class Handler(SimpleHTTPRequestHandler):
    """Serves files under the types above, and logs nothing."""

    def guess_type(self, path: str | os.PathLike[str]) -> str:
        return TYPES.get(Path(path).suffix.lower(), "application/octet-stream")

    def log_message(self, format: str, *args: object) -> None:
        pass


class Server(ThreadingHTTPServer):
    """On Windows, reusing an address would let two servers share a port in silence."""

    allow_reuse_address = os.name != "nt"


def main() -> None:
    """Serve until interrupted."""
    parser = argparse.ArgumentParser(description="Serve the built book on this machine.")
    built = Path(__file__).resolve().parents[1] / "_build" / "html"
    parser.add_argument("folder", nargs="?", type=Path, default=built, help="default: _build/html")
    parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes a free one")
    options = parser.parse_args()
    if not (options.folder / "index.html").is_file():
        parser.error(f"there is no book in {options.folder}; build it first")
    try:
        server = Server(("127.0.0.1", options.port), partial(Handler, directory=options.folder))
    except (OSError, OverflowError) as reason:
        parser.error(f"cannot use port {options.port} ({reason}); choose another with --port")
    print(f"The book is at http://127.0.0.1:{server.server_port}/ (Ctrl+C stops it)", flush=True)
    with server, contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()


if __name__ == "__main__":
    main()
