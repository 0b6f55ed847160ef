"""The package's functions give what the command prints, and take Python's own kinds of values."""

import inspect
import io
import json
import math
import pickle
import subprocess

import numpy as np
import pytest

import entrofolio
from entrofolio import InputError, _native

SHORT = {"training": {"episodes": 20}}


def command(*words, given=SHORT):
    line = ["entrofolio", *words, "--json"]
    return subprocess.run(line, input=json.dumps(given), capture_output=True, encoding="utf-8")


@pytest.mark.parametrize(
    ("job", "options", "flags"),
    [
        ("solve", {}, ""),
        ("train", {}, ""),
        ("train", {"seeds": 2}, "--seeds 2"),
        ("sample", {"at": [(0, 0.5)], "count": 2, "seed": 3}, "--at 0,0.5 --count 2 --seed 3"),
        ("evaluate", {"mode": "mean", "paths": 500}, "--mode mean --paths 500"),
        ("score", {"holding": "y", "spread": 0.2}, "--holding y --spread 0.2"),
        ("grid", {}, ""),
        ("simulate", {"paths": 2}, "--paths 2"),
        ("sweep", {"parameter": "m", "from_": 1, "to": 2}, "--parameter m --from 1 --to 2"),
        ("sweep", {"parameter": "m", "from": 1, "to": 2}, "--parameter m --from 1 --to 2"),
    ],
)
def test_a_function_returns_what_the_command_prints(job, options, flags):
    result = getattr(entrofolio, job)(SHORT, **options)
    printed = json.loads(command(job, "-", *flags.split()).stdout)
    assert json.loads(json.dumps(result, default=np.ndarray.tolist)) == printed


@pytest.mark.parametrize("name", ["score", "figure"])
def test_a_function_that_is_not_generated_has_its_jobs_options(name):
    function = getattr(entrofolio, name)
    parameters = set(inspect.signature(function).parameters)
    assert parameters - {"progress", "vectorized"} == set(_native.options(name))
    assert all(f"{parameter}: " in function.__doc__ for parameter in parameters)


def test_an_input_is_a_dict_a_name_a_path_or_text(tmp_path):
    scenario, file = entrofolio.load("heston")["scenario"], tmp_path / "market.json"
    file.write_text(json.dumps(scenario))
    for given in (scenario, file, str(file), file.read_text(), file.read_bytes()):
        assert entrofolio.solve(given) == entrofolio.solve("heston")
    run = entrofolio.train(SHORT)
    assert entrofolio.load(run)["run"] == run


def test_numpys_values_serve_as_pythons():
    def scenario(number, whole, matrix, none):
        assets = [{"name": name, "excess": number(0.0625), "volatility": 0.25} for name in "ab"]
        market = {"model": "multi-asset", "assets": assets, "correlation": matrix([[1, 0], [0, 1]])}
        return {"market": market, "investor": {"eta": whole(3), "upper": matrix([1, none])}}

    plain, numpys = (
        scenario(float, int, list, None),
        scenario(np.float32, np.int8, np.array, np.inf),
    )
    found = entrofolio.sample(numpys, at=np.zeros((1, 2)), count=np.uint8(2), seed=np.int64(5))
    assert found == entrofolio.sample(plain, at=[[0, 0]], count=2, seed=5)


def test_bad_input_has_the_commands_message_and_a_field():
    bad = {"investor": {"eta": -1}}
    with pytest.raises(InputError) as raised:
        entrofolio.solve(bad)
    error = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(error, ValueError) and error.field == "investor.eta"
    assert command("solve", "-", given=bad).stderr == f"error: {error}\n"
    assert command("solve", "-", given=bad).returncode == 2


def holding_itself():
    scenario = {}
    scenario["market"] = scenario
    return scenario


@pytest.mark.parametrize(
    ("job", "operand", "options", "words"),
    [
        ("solve", "hestn", {}, 'Did you mean "heston"'),
        ("solve", {"investor": {"eta": math.nan}}, {}, "investor.eta: nan is not allowed"),
        ("solve", {"investor": {"lower": math.inf}}, {}, "investor.lower: inf is not allowed"),
        ("solve", {"market": {"k1": {1}}}, {}, "market.k1: this set is not allowed"),
        ("solve", holding_itself(), {}, "this dict is not allowed"),
        ("solve", io.StringIO(), {}, "input: this StringIO is not allowed"),
        ("solve", None, {"progress": 1}, "progress: 1 is not allowed. Use a function"),
        ("simulate", None, {"path": 2}, 'Did you mean "paths"'),
        ("simulate", None, {"paths": 10**400}, "paths: .* is not allowed"),
        ("simulate", None, {"seed": -1}, "seed: -1 is not allowed"),
        ("evaluate", None, {}, "mode: this option is missing"),
        ("prices", "absent.csv", {}, "Cannot read"),
    ],
)
def test_a_mistake_is_named(job, operand, options, words):
    with pytest.raises(InputError, match=words):
        getattr(entrofolio, job)(operand, **options)


def test_a_failed_computation_is_no_input_error():
    with pytest.raises(entrofolio.ComputationError, match="infinite"):
        entrofolio.score(
            {"market": {"model": "heston"}, "investor": {"eta": 3, "upper": 100}}, holding=10
        )
