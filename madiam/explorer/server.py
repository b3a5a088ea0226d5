"""The explorer's web application. It answers only its own page, on this machine."""

import re
import secrets
from typing import Any

from flask import Flask, Response, jsonify, request, send_file
from werkzeug.exceptions import Forbidden, HTTPException

from madiam.errors import InputError
from madiam.explorer.answers import COMPARISON, FOLDER, Answers, GoneError
from madiam.explorer.catalogue import Question
from madiam.explorer.queue import SolveQueue
from madiam.explorer.saved import listing
from madiam.report import scripts

HOST = "127.0.0.1"
LOOPBACK = re.compile(r"(?:127\.0\.0\.1|localhost|\[::1\])(?::\d{1,5})?")  # a tunnel may have any port
MOST_BYTES = 100_000  # of a request
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def application(answers: Answers, queue: SolveQueue, first: Question, port: int) -> Flask:
    """`first` is what the page opens with."""
    app, catalogue = Flask(__name__), answers.catalogue
    app.config["MAX_CONTENT_LENGTH"] = MOST_BYTES
    app.json.sort_keys = False  # type: ignore[attr-defined]

    @app.before_request
    def refuse_strangers() -> None:
        """Any site that is open in the browser can send requests here, also under a name of its own."""
        host, headers = request.headers.get("Host"), request.headers
        if not LOOPBACK.fullmatch(host or "") or headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise Forbidden(f"The explorer answers only its own page, at http://{HOST}:{port}/.")
        if request.path != "/" and headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
            raise Forbidden("The explorer answers no other site.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        return response

    @app.errorhandler(InputError)
    def refused(error: InputError) -> Any:
        return jsonify(status="gone" if isinstance(error, GoneError) else "refused", message=str(error)), 400

    @app.errorhandler(HTTPException)
    def turned_away(error: HTTPException) -> Any:
        return jsonify(status="refused", message=error.description), error.code

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/charts.js")
    def script() -> Response:
        return Response(scripts.library() + ";\n" + scripts.drawing_script(), mimetype="text/javascript")

    @app.get("/charts.css")
    def style() -> Response:
        return Response(scripts.own_file("style.css") + scripts.own_file("charts.css"), mimetype="text/css")

    @app.get("/api/start")
    def start() -> Any:
        return {"choices": first.choices, "values": first.values, "parts": first.parts}

    @app.post("/api/form")
    def form() -> Any:
        question = catalogue.question(body := _body())
        body.setdefault("page", secrets.token_hex(8))  # a program that names no page replaces nobody's question
        return queue.ask(*_asker(body), lambda task: answers.form(question)).answer.result()

    @app.post("/api/solve")
    def solve() -> Any:
        question = catalogue.question(body := _body())
        return queue.ask(*_asker(body), lambda task: answers.solved(question, task)).first_reply.result()

    @app.post("/api/target")
    def target() -> Any:
        question = catalogue.question(body := _body())
        name, level = body.get("target"), body.get("level")
        return queue.ask(*_asker(body), lambda task: answers.priced(question, name, level, task)).answer.result()

    @app.post("/api/rest")
    def rest() -> Any:
        return queue.rest(*_asker(_body()))

    @app.get("/api/saved")
    def saved() -> Any:
        return listing(answers.root)

    @app.post("/api/open")
    def open_saved() -> Any:
        return answers.opened(_body().get("path"))

    @app.get("/api/results/<name>.zip")
    def download(name: str) -> Response:
        return send_file(answers.zipped(name), as_attachment=True, download_name=f"{FOLDER}.zip")

    @app.post("/api/comparison")
    def comparison() -> Response:
        return send_file(answers.compared(_body().get("runs")), as_attachment=True, download_name=f"{COMPARISON}.zip")

    @app.get("/licences.txt")
    def licences() -> Response:
        return Response(scripts.licences(), mimetype="text/plain")

    return app


def _asker(body: dict[str, Any]) -> tuple[str, int]:
    if not isinstance(ticket := body.get("ticket", 0), int):
        raise InputError("A ticket is a whole number.")
    return str(body.get("page")), ticket


def _body() -> dict[str, Any]:
    try:
        body = request.get_json()
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        raise InputError("A request is a JSON object.")
    return body
