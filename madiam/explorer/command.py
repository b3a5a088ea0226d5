"""The `madiam-explore` command."""

import argparse
import gc
import logging
import os
import socket
import sys
import webbrowser
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from threading import Thread

from madiam.errors import BAD_INPUT, InputError, missing_extra

USUAL_PORT = 8642
FIRST = {"model": "netzero", "scenario": "rising_price"}


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="madiam-explore", description="Open a page on this machine that solves a model as you move its settings."
    )
    parser.add_argument("folder", nargs="?", help="the folder whose saved runs can be opened (default: outputs)")
    parser.add_argument("--model", help=f"the model to open with (default: {FIRST['model']})")
    parser.add_argument("--scenario", help="the scenario to open with")
    parser.add_argument("--config-dir", help="a folder with your own configs and models")
    parser.add_argument("--port", type=int, help=f"on 127.0.0.1; 0 takes any free one (default: {USUAL_PORT}, if free)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        _serve(parser.parse_args(arguments))
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
    return 0


def _serve(options: argparse.Namespace) -> None:
    if not (find_spec("flask") and find_spec("waitress")):
        raise missing_extra("The explorer", "explore")

    from waitress import create_server

    from madiam.api.keywords import user_folders
    from madiam.explorer.answers import Answers
    from madiam.explorer.catalogue import Catalogue
    from madiam.explorer.queue import SolveQueue
    from madiam.explorer.server import HOST, MOST_BYTES, application

    (root,) = user_folders(options.folder) if options.folder else [Path("outputs").absolute()]
    catalogue, queue = Catalogue(user_folders(options.config_dir or None)), SolveQueue()
    choices = {group: name for group in FIRST if (name := getattr(options, group))}
    first = catalogue.question({"choices": choices if options.model else FIRST | choices})
    with _listener(HOST, options.port) as listener:
        port = listener.getsockname()[1]
        app = application(Answers(catalogue, root), queue, first, port)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(app, sockets=[listener], threads=8, max_request_body_size=10 * MOST_BYTES)
        Thread(target=server.run, daemon=True).start()
        print(f"The explorer is at http://{HOST}:{port}/ until you press Ctrl-C.", flush=True)
        if not options.no_browser:
            Thread(target=webbrowser.open, args=[f"http://{HOST}:{port}/"], daemon=True).start()
        gc.freeze()  # or a search of all the libraries for garbage would hold up every few answers
        queue.answer_all()  # in this thread, as only here can Ctrl-C stop the solver


def _listener(host: str, port: int | None) -> socket.socket:
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"--port is {port}; it must be from 0 to 65535.")
    try:
        return socket.create_server((host, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listener(host, 0)
        reason = os.strerror(error.errno or 0)
        raise InputError(f"Cannot listen on port {port}: {reason}. Choose another with --port.") from error
