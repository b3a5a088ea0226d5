import numpy as np
import pytest
from scipy import stats

import madiam
from madiam.studies.ensemble.distributions import correlations_of, distributions_of
from madiam.studies.ensemble.sampling import sample

METHODS = ("random", "latin_hypercube", "sobol")
TWO = "study.distributions={tracker.a:{kind:uniform,min:0,max:1},tracker.weight:{kind:lognormal,sigma:0.3}}"


def laws(toy, text):
    return distributions_of(toy("study=ensemble", f"study.distributions={text}"))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("entry", "mean", "variance"),
    [
        ("tracker.target:{kind:normal,sd:0.5}", 2, 0.25),
        ("tracker.target:{kind:normal,mean:0,sd:1,min:0}", np.sqrt(2 / np.pi), 1 - 2 / np.pi),
        ("tracker.target:{kind:lognormal,sigma:0.25}", 2 * np.exp(1 / 32), 4 * np.exp(1 / 16) * np.expm1(1 / 16)),
        ("tracker.target:{kind:triangular,min:0,mode:1,max:5}", 2, 21 / 18),
        ("tracker.target:{kind:uniform,min:0.5,max:2,relative:true}", 2.5, 9 / 12),
        ("tracker.drift:{kind:uniform,min:1,max:3,relative:true}", -2, 4 / 12),
        ("tracker.weight:{kind:normal,mean:0,sd:1}", np.sqrt(2 / np.pi), 1 - 2 / np.pi),  # cut by the setting's range
    ],
)
def test_moments_are_the_closed_forms(toy, method, entry, mean, variance):
    x = sample(laws(toy, f"{{{entry}}}"), 20_000, method, 0)[0]
    assert x.mean() == pytest.approx(mean, abs=4 * np.sqrt(variance / x.size))
    assert x.var() == pytest.approx(variance, rel=0.05)


def test_quantiles_rise_and_stay_inside_an_open_range_for_a_negative_value(toy):
    (law,) = laws(toy, "{tracker.drift:{kind:normal,sd:2,relative:true}}")
    x = law.quantile(np.linspace(0, 1, 101))
    assert (np.diff(x) > 0).all() and x[0] >= -5 and x[-1] < 0
    assert law.cut == pytest.approx(stats.norm.cdf(-0.5) + stats.norm.sf(2))


@pytest.mark.parametrize("method", METHODS)
def test_rank_correlations_are_met_and_the_seed_decides(toy, method):
    case = toy("study=ensemble", TWO, "study.correlations=[[tracker.weight,tracker.a,-0.6]]")
    found = distributions_of(case)
    matrix = correlations_of(case, [law.key for law in found])
    x, again, other = (sample(found, 40_000, method, seed, matrix)[0] for seed in (1, 1, 2))
    assert stats.spearmanr(x).statistic == pytest.approx(-0.6, abs=0.01)  # normal scores at -0.6 would give -0.582
    assert (x == again).all() and (x != other).all()
    if method != "random":
        assert sorted(np.floor(x[:256, 0] * 256) if method == "sobol" else np.floor(x[:, 0] * 40_000)) == list(
            range(256 if method == "sobol" else 40_000)
        )


def test_every_way_of_writing_gives_the_same_distribution(toy, tmp_path):
    (tmp_path / "mine.yaml").write_text("tracker:\n  target: {kind: normal, sd: 5e-1}\n")
    ways = [
        "study.distributions={tracker.target:{kind:normal,sd:0.5}}",
        "+study.distributions.tracker.target={kind:normal,sd:0.5}",
        f"study.distributions='{tmp_path}/mine.yaml'",
        f"study.distributions=[{{tracker.a:{{kind:normal,sd:1}}}},'{tmp_path}/mine.yaml',{{tracker.a:null}}]",
    ]
    for way in ways:
        found = distributions_of(toy("study=ensemble", way))
        assert [(law.key, law.description) for law in found] == [("tracker.target", "normal(mean 2, sd 0.5)")]


def test_a_config_file_replaces_the_defaults_and_the_command_line_replaces_it(tmp_path):
    (tmp_path / "study").mkdir()
    (tmp_path / "study" / "mine.yaml").write_text(
        "# @package _global_\ndefaults: [ensemble, _self_]\n"
        "study:\n  distributions:\n    - climate.sensitivity: {kind: uniform, min: 2, max: 4}\n"
    )

    def keys(*overrides):
        case = madiam.prepare("model=dice2016r", "study=mine", *overrides, config_dir=tmp_path)
        return [law.key for law in distributions_of(case)]

    assert keys() == ["climate.sensitivity"]
    assert keys("study.distributions=[{damage.coefficient:{kind:lognormal,sigma:0.1}}]") == ["damage.coefficient"]


@pytest.mark.parametrize(
    ("overrides", "count"),
    [
        ("model=madiam", 4),
        ("model=madiam climate=fair damage=bounded", 4),
        ("model=madiam scenario=no_damage", 3),
        ("model=dice climate=linear damage=level_and_rate", 3),
        ("model=dice2013r", 3),
        ("model=dice2023 scenario=high_damage", 3),
    ],
)
def test_the_defaults_are_centred_on_each_run_and_have_sources(overrides, count):
    case = madiam.prepare("study=ensemble", *overrides.split())
    found = distributions_of(case)
    assert len(found) == count
    for law in found:
        assert law.quantile(np.array(0.5)) == pytest.approx(case.parameters[law.key], rel=0.02)
        assert law.cut < 0.001 and ("Nordhaus" in law.source or law.source == "Illustrative")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("default", "study.distributions.*tracker"),
        ("defualt", "defualt.*default"),
        ("absent.yaml", "absent.yaml"),
        ("3", "study.distributions"),
        ("{tracker.target:3}", "tracker.target.*kind"),
        ("{tracker.target:null}", "null.*tracker.target"),
        ("{tracker.target:{kind:beta}}", "tracker.target.*kind"),
        ("{tracker.targit:{kind:normal,sd:1}}", "tracker.targit.*tracker.target"),
        ("{time.step:{kind:normal,sd:1}}", "time.step"),
        ("{tracker.target:{kind:normal}}", "tracker.target.* sd"),
        ("{tracker.target:{kind:normal,sigma:1}}", "tracker.target.* sigma"),
        ("{tracker.target:{kind:normal,sd:0}}", "tracker.target: sd.* 0"),
        ("{tracker.target:{kind:normal,sd:nan}}", "tracker.target: sd.* nan"),
        ("{tracker.target:{kind:normal,sd:0.1,min:9}}", "tracker.target.* min"),
        ("{tracker.target:{kind:uniform,min:2,max:1}}", "tracker.target: min.* max"),
        ("{tracker.target:{kind:uniform,min:30,max:40}}", "tracker.target.*-20, 20"),
        ("{tracker.target:{kind:triangular,min:3,max:4}}", "tracker.target.* mode.* 2"),
        ("{tracker.drift:{kind:lognormal,sigma:1}}", "tracker.drift: median.* -1"),
        ("{tracker.a:{kind:normal,sd:1,relative:true}}", "tracker.a.* relative"),
    ],
)
def test_bad_distributions_are_refused(toy, text, named):
    with pytest.raises(madiam.InputError, match=named):
        laws(toy, text)


def test_a_file_may_not_give_a_parameter_twice(toy, tmp_path):
    (tmp_path / "twice.yaml").write_text("tracker.a: {kind: normal, sd: 1}\n" * 2)
    with pytest.raises(madiam.InputError, match=r"tracker\.a"):
        laws(toy, f"'{tmp_path}/twice.yaml'")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("[a,b,0.5]", "study.correlations"),
        ("[[a,z,0.5]]", "study.correlations: z"),
        ("[[a,b,1]]", "a and b.* 1"),
        ("[[a,b,0.5],[b,a,0.2]]", "study.correlations: b and a"),
        ("[[a,b,0.9],[b,c,0.9],[a,c,-0.9]]", "study.correlations.*positive definite"),
    ],
)
def test_bad_correlations_are_refused(toy, text, named):
    with pytest.raises(madiam.InputError, match=named):
        correlations_of(toy("study=ensemble", f"study.correlations={text}"), ["a", "b", "c"])


def test_the_example_that_a_refusal_gives_fits_the_model(toy):
    with pytest.raises(madiam.InputError, match=r"study\.distributions") as error:
        distributions_of(toy("study=ensemble"))
    (law,) = distributions_of(toy("study=ensemble", str(error.value).split("'")[1]))
    assert law.key.startswith("tracker.")
