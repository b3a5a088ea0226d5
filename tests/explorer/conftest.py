"""One explorer for all tests, started as a user starts it, on a free port of 127.0.0.1."""

import json
import re
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCENARIO = """# @package _global_
# <i id=injected>Our plan</i>
scenario: {name: "<script>", models: [dice2016r]}
economy: {discount_rate: 0.02}
"""
START = """
import signal, sys, madiam.explorer.command, tests.toy_results
signal.signal(signal.SIGINT, signal.default_int_handler)  # a test run in the background inherits an ignored Ctrl-C
with tests.toy_results.no_pictures():
    sys.exit(madiam.explorer.command.main())
"""


@dataclass
class Explorer:
    port: int
    home: Path

    def send(self, path, body=None, **headers):
        """The status, and the JSON that came back, if it is JSON."""
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        headers = {"Content-Type": "application/json"} | {k.replace("_", "-"): v for k, v in headers.items()}
        connection.request("GET" if body is None else "POST", path, None if body is None else json.dumps(body), headers)
        response = connection.getresponse()
        data = response.read()
        connection.close()
        return response.status, json.loads(data) if "json" in response.getheader("Content-Type") else data


@pytest.fixture(scope="session")
def explorer(tmp_path_factory):
    home = tmp_path_factory.mktemp("explorer")
    shutil.copytree(ROOT / "tests/stored/format1", home / "runs")
    shutil.copytree(ROOT / "tests/stored/format1/dice", home / "private")
    shutil.copytree(ROOT / "examples/lake", home / "own")
    (home / "own/scenario").mkdir()
    (home / "own/scenario/<script>.yaml").write_text(SCENARIO)
    options = ["--config-dir", home / "own", "--model", "dice2016r", "--port", "0", "--no-browser"]
    call = [sys.executable, "-c", START, home / "runs", *options]
    with subprocess.Popen(call, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield Explorer(int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1]), home)
            server.send_signal(signal.SIGINT)
            assert server.wait(timeout=60) == 0
        finally:
            server.kill()
