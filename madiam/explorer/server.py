"""The explorer's web application. It answers only its own page, on this machine."""

from typing import Any

from flask import Flask, Response, jsonify, request, send_file
from werkzeug.exceptions import Forbidden, HTTPException

from madiam.errors import InputError
from madiam.explorer.answers import FOLDER, Answers
from madiam.explorer.catalogue import Question
from madiam.explorer.desk import Desk
from madiam.explorer.saved import listing
from madiam.report import scripts

HOST = "127.0.0.1"
MOST_BYTES = 100_000  # of a request
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def application(answers: Answers, desk: Desk, first: Question, port: int) -> Flask:
    """`first` is what the page opens with."""
    app, catalogue = Flask(__name__), answers.catalogue
    app.config["MAX_CONTENT_LENGTH"] = MOST_BYTES
    app.json.sort_keys = False  # type: ignore[attr-defined]
    hosts = {name + (f":{port}" if port != 80 else "") for name in (HOST, "localhost")}

    @app.before_request
    def refuse_strangers() -> None:
        """Any site that is open in the browser can send requests here, also under a name of its own."""
        host, headers = request.headers.get("Host"), request.headers
        if host not in hosts or headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise Forbidden(f"The explorer answers only its own page, at http://{HOST}:{port}/.")
        if request.path != "/" and headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
            raise Forbidden("The explorer answers no other site.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        return response

    @app.errorhandler(InputError)
    def refused(error: InputError) -> Any:
        return jsonify(status="refused", message=str(error)), 400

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
        return {"choices": first.choices, "values": first.values}

    @app.post("/api/form")
    def form() -> Any:
        return catalogue.form(catalogue.question(_body()))

    @app.post("/api/solve")
    def solve() -> Any:
        question = catalogue.question(body := _body())
        return desk.ask(*_asker(body), lambda turn: answers.solved(question, turn)).first_word.result()

    @app.post("/api/rest")
    def rest() -> Any:
        return desk.rest(*_asker(_body()))

    @app.get("/api/saved")
    def saved() -> Any:
        return listing(answers.root)

    @app.post("/api/open")
    def open_saved() -> Any:
        return answers.opened(_body().get("path"))

    @app.get("/api/results/<name>.zip")
    def download(name: str) -> Response:
        return send_file(answers.zipped(name), as_attachment=True, download_name=f"{FOLDER}.zip")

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
