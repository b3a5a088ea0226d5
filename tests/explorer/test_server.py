"""What the explorer refuses. Every request goes to the server that these tests start."""

import shutil

import pytest

from madiam.explorer.command import main

DICE = {"model": "dice2016r"}


def test_it_answers_its_own_page_under_local_names_also_through_a_tunnel(explorer):
    for host in (f"127.0.0.1:{explorer.port}", f"localhost:{explorer.port}", "localhost:9000", "[::1]:9000"):
        assert explorer.send("/api/form", {"choices": DICE}, Host=host, Origin=f"http://{host}")[0] == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example:{port}"},
        {"Host": "127.0.0.1.other.example:{port}"},
        {"Host": "other.example:{port}", "Origin": "http://other.example:{port}"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
    ],
    ids=str,
)
def test_a_foreign_host_or_origin_is_refused(explorer, headers):
    headers = {name: value.format(port=explorer.port) for name, value in headers.items()}
    assert explorer.send("/api/saved", **headers)[0] == 403
    assert explorer.send("/api/solve", {"choices": DICE}, **headers)[0] == 403


@pytest.mark.parametrize(
    ("key", "value", "allowed"),
    [
        ("model._target_", "builtins.print", ""),
        ("damage._target_", "builtins.print", ""),
        ("+model._target_", "builtins.print", ""),
        ("hydra.run.dir", "elsewhere", ""),
        ("tax.file", "../tax.csv", ""),
        ("run_name", "${model.name}", ""),
        ("tax", {"usd_per_tco2": 5}, ""),
        ("climate.sensitivity", "${time.step}", "[0.5, 12]"),
        ("climate.sensitivity", {"_target_": "builtins.print"}, "number"),
        ("climate.sensitivity", 12.5, "[0.5, 12]"),
        ("climate.sensitivity", float("nan"), "number"),
        ("climate.sensitivity", True, "number"),
        ("climate.sensitivity", None, "number"),
        ("economy.discount_rate", 1.5, "[0, 10] % a year"),
        ("abatement.caps", [1, "${time.step}"], "number"),
        ("limits.warming", 0, "(0, 20]"),
        ("abatement.first_rule", "${model.name}", "fixed, at_most, free"),
        ("abatement.has_price_ceiling", "true", "true or false"),
    ],
)
def test_only_declared_settings_within_their_ranges_are_taken(explorer, key, value, allowed):
    status, answer = explorer.send("/api/solve", {"choices": DICE, "values": {key: value}})
    assert status == 400 and key in answer["message"] and allowed in answer["message"]


@pytest.mark.parametrize(
    "choices",
    [
        {"model": "../model/dice2016r"},
        {"model": "${oc.select:x,dice2016r}"},
        {"model": ["dice2016r"]},
        DICE | {"scenario": "rising_price"},
        DICE | {"climate": "niccs"},
        DICE | {"study": "ensemble"},
        {},
        "model=dice2016r",
    ],
    ids=str,
)
def test_only_listed_files_are_chosen(explorer, choices):
    assert explorer.send("/api/solve", {"choices": choices})[0] == 400


def test_nothing_outside_the_folder_is_opened(explorer):
    runs, private = explorer.home / "runs", explorer.home / "private"
    (runs / "linked").symlink_to(private)
    shutil.copytree(private, runs / "leaky")
    (runs / "leaky/paths.csv").unlink()
    (runs / "leaky/paths.csv").symlink_to(private / "paths.csv")

    assert explorer.send("/api/open", {"path": "dice"})[1]["title"] == "DICE-2013R, optimal"
    for path in ("../private", str(private), "dice/../../private", "linked", "leaky", None):
        assert explorer.send("/api/open", {"path": path})[0] == 400, path
    assert "linked" not in [run["path"] for run in explorer.send("/api/saved")[1]["runs"]]
    assert explorer.send("/static/../server.py")[0] == 404


def test_a_saved_run_is_shown_without_loading_what_its_config_names(explorer):
    config = shutil.copytree(explorer.home / "private", explorer.home / "runs/odd") / ".hydra/config.yaml"
    config.write_text(config.read_text().replace("dice.Dice2013R", "no_such_module.Model"))
    answer = explorer.send("/api/open", {"path": "odd"})[1]
    assert (answer["status"], answer["question"]) == ("solved", None)
    assert explorer.send("/api/open", {"path": "dice"})[1]["question"]["choices"]["model"] == "dice2013r"


def test_only_listed_parts_are_added(explorer):
    for parts in (["../model/dice2016r"], "adaptation", [{}]):
        assert explorer.send("/api/solve", {"choices": DICE, "parts": parts})[0] == 400


def test_a_request_must_be_small_json(explorer):
    assert explorer.send("/api/solve", {"choices": DICE}, Content_Type="text/plain")[0] == 415
    assert explorer.send("/api/solve", {"choices": DICE, "page": "x" * 200_000})[0] == 413
    assert explorer.send("/api/solve", [1])[0] == 400


def test_the_command_names_what_is_wrong(explorer, capsys):
    wrong = {
        str(explorer.port): ["--port", str(explorer.port)],
        "70000": ["--port", "70000"],
        "missing": [str(explorer.home / "missing")],
        "'dice2016'": ["--model", "dice2016"],
    }
    for words, arguments in wrong.items():
        assert main([*arguments, "--no-browser"]) == 2
        assert words in capsys.readouterr().err
