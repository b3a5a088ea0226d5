"""A run with a tax or a limit against the same settings with none: the figures, and the sentences it opens with."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from madiam.account.gain import consumption_gain
from madiam.account.outcomes import beyond_damage_function
from madiam.control.problem import Solution
from madiam.errors import InputError, SolveError
from madiam.game import Game
from madiam.metrics import formulas
from madiam.metrics.indicators import Source
from madiam.model import Model, roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import listed, within_sentence
from madiam.record.record import Column, Findings

TABLE = "no_policy"
TODAY, NEAR, FAR = 2025, 2050, 2100
ECONOMY = ("output", "consumption", "employment")
NOTICEABLE = 0.01  # of today's emissions
AVOIDED = Column(f"Warming avoided in {FAR}", "K")
GAIN = Column("Welfare gained, as lasting consumption", "%")
EARLY_GAIN = Column(f"Welfare gained until {FAR}, as lasting consumption", "%")


@dataclass(frozen=True)
class Pair:
    """A run and its twin with no policy."""

    model: Model
    run: Solution
    base: Solution

    def at(self, source: Source | None, year: float) -> tuple[float, float] | None:
        """Both runs' values; None if the model lacks the role or the year."""
        years = self.run.years
        if source is None or not years[0] <= year <= years[-1]:
            return None
        return float(np.interp(year, years, source.of(self.run))), float(np.interp(year, years, source.of(self.base)))

    @property
    def emissions(self) -> Source | None:
        """The column of emissions that the model leads with, in its own unit."""
        columns = roles_of(self.model).columns("emissions", "covered_emissions")
        return next((Source(name) for name in sorted(columns, key=lambda name: name not in self.model.headline)), None)


def against_no_policy(model: Model, solution: Solution) -> Findings:
    is_one_optimum = solution.status == "optimal" and solution.problem.layout.branches == 1
    if not (is_one_optimum and roles_of(model).warming):
        return Findings()
    tax, limits = model.describe_tax(solution), _limits(model, solution)
    if not (tax or limits):
        return _nothing_changes(model, solution)
    known = model.surprise_year or model.grid.first_year
    start = known if limits or not tax else tax[1]
    policy = " and ".join([*([tax[0]] if tax else []), *limits])
    policy = "The policy is " + ", under ".join(filter(None, [model.other_policy, policy]))
    if model.surprise_year is not None and known > model.grid.first_year:
        policy += f"; it comes as a surprise in {known:g}"
    elif limits or known < start:
        policy += f"; it is foreseen since {known:g}"
    try:
        pair = Pair(model, solution, model.without_policy(solution))
    except (SolveError, InputError) as error:
        warning = f"This result stands, but it is not compared with no policy, because that run has no answer. {error}"
        return Findings(answer=[f"{policy}."], warnings=[warning])

    past = _past(pair)
    findings = Findings(answer=[policy + ", and it changes the past" * bool(past) + "."])
    findings.notes = past + _about_the_twin(pair) + _twin_beyond_damage_function(pair)
    if warming := pair.at(roles_of(model).warming, FAR):
        findings.add_figure("avoided_warming_2100_k", warming[1] - warming[0], AVOIDED)
    # From today at the latest, or a delayed policy's gain would be spread over fewer years, and look larger.
    welfare = _welfare(pair, max(min(start, TODAY), model.grid.first_year), findings)
    revenue, effects = _revenue(pair, findings) if tax else "", _effects(pair, findings)
    findings.answer += [f"Against no policy, {effects}."] * bool(effects)
    findings.answer += [f"It {' and '.join(filter(None, [revenue, welfare]))}."] * bool(revenue or welfare)
    roles = {role: source for role in ECONOMY if (source := getattr(roles_of(model), role))}
    changes = {f"{role}_change": source.of(solution) / source.of(pair.base) - 1 for role, source in roles.items()}
    columns = {name: path for name, path in pair.base.columns.items() if name not in model.unlisted}
    findings.tables[TABLE] = pd.DataFrame({"year": solution.years} | columns | changes)
    findings.table_titles[TABLE] = "The same settings with no policy, and what the policy changes"
    return findings


def beside_no_policy(model: Model, against: Findings) -> list[Chart]:
    """The model's charts with the paths of no policy behind their own, and then a chart of the differences."""
    charts = model.charts()
    if TABLE not in against.tables:
        return charts
    charts = [
        replace(chart, panels=tuple(replace(p, baseline=TABLE) if p.table == "paths" else p for p in chart.panels))
        for chart in charts
    ]
    roles = [role for role in ECONOMY if f"{role}_change" in against.tables[TABLE]]
    lines = tuple(Line(f"{role}_change", _name(model, role).capitalize(), 100) for role in roles)
    panel = Panel(
        "Against no policy", "Change (%)", lines, table=TABLE, x_max=model.roles.shown_until, marks={"No policy": 0}
    )
    after = 1 + next((i for i, chart in enumerate(charts) if any(p.baseline for p in chart.panels)), 0)
    return [*charts[:after], *[Chart("What the policy does to the economy", (panel,))] * bool(lines), *charts[after:]]


def _nothing_changes(model: Model, solution: Solution) -> Findings:
    """A tax of zero is the run with no policy, and its row in a sweep should say so."""
    findings = Findings()
    if any(key.startswith("tax.") for key in model.neutral_values) and solution.years[0] <= FAR <= solution.years[-1]:
        findings.add_figure("avoided_warming_2100_k", 0.0, AVOIDED)
        if not isinstance(model, Game):
            findings.add_figure("consumption_gain_percent", 0.0, GAIN)
            findings.add_figure(f"consumption_gain_{FAR}_percent", 0.0, EARLY_GAIN)
    return findings


def _limits(model: Model, solution: Solution) -> list[str]:
    """Those that are turned on, in words."""
    spans = {"limits.warming": ("warming_from", ""), "limits.budget_gtco2": ("budget_from", "budget_until")}
    neutral, words = model.neutral_values, []
    for limit in model.limits:
        if limit.setting in neutral and (value := solution.values[limit.setting]) != neutral[limit.setting]:
            first, last = (model.settings.get(f"limits.{key}") for key in spans.get(limit.setting, ("", "")))
            span = f"from {first or model.grid.first_year:g} " + (f"until {last:g}" if last else "on")
            words.append(f"a {limit.name} of {value:,g} {limit.unit} {span}")
    return words


def _about_the_twin(pair: Pair) -> list[str]:
    twin = pair.base.problem.model
    binding = [c.name for c in twin.constraints if not c.setting and abs(pair.base.shadow_price(c.name)) > 1e-6]
    bent = (
        f"With no policy the constraint '{', '.join(binding)}' binds, and the optimiser bends its other choices to "
        "meet it. That can lower output with no policy, and so flatter the policy."
    )
    return [*filter(None, [pair.model.no_policy_note]), *[bent] * bool(binding)]


def _twin_beyond_damage_function(pair: Pair) -> list[str]:
    """The run warns for itself. But a policy's gain is mostly the damage of the run without it."""
    if beyond_damage_function(pair.model, pair.run):
        return []
    return [f"With no policy, {within_sentence(text)}" for text in beyond_damage_function(pair.model, pair.base)]


def _past(pair: Pair) -> list[str]:
    source = pair.emissions
    if not source or not (today := pair.at(source, TODAY)) or pair.run.years[0] >= TODAY:
        return []
    before = pair.run.years < TODAY
    ours, theirs = source.of(pair.run)[before], source.of(pair.base)[before]
    if np.abs(ours - theirs).max() <= NOTICEABLE * np.abs(theirs).max():
        return []
    return [
        f"This policy rewrites history: it acts before {TODAY}, and that year's emissions are {today[0]:.3g} "
        f"{pair.model.outputs[source.column].unit} instead of {today[1]:.3g}. For a policy that starts today, use "
        f"{pair.model.to_start_today}."
    ]


def _effects(pair: Pair, findings: Findings) -> str:
    roles, outputs, parts = roles_of(pair.model), pair.model.outputs, []
    if warming := pair.at(roles.warming, FAR):
        since = outputs[roles["warming"].column].label.partition(" since ")[2]
        parts.append(
            f"warming in {FAR} is {warming[0]:.2f} K instead of {warming[1]:.2f}" + f" (since {since})" * bool(since)
        )
    if (source := pair.emissions) and (emissions := pair.at(source, NEAR)):
        output = outputs[source.column]
        name = within_sentence(output.label)
        parts.append(f"{name} in {NEAR} are {emissions[0]:z.1f} {output.unit} instead of {emissions[1]:z.1f}")
    sentence = " and ".join(parts)
    for year in (NEAR, FAR):
        changes: list[str] = []
        for role in ECONOMY:
            if values := pair.at(getattr(roles, role), year):
                change = 100 * (values[0] / values[1] - 1)
                name = _name(pair.model, role)
                label = Column(f"{name.capitalize()} in {year}, against no policy", "%")
                findings.add_figure(f"{role}_change_{year}_percent", change, label)
                changes.append(f"{name} {'is ' * (not changes)}{_higher(change)}")
        if changes:
            sentence += f"{'; ' * bool(sentence)}in {year} {listed(changes)}"
    return sentence


def _name(model: Model, role: str) -> str:
    """Gross output can rise while what is left after damage and abatement falls, so it is called so."""
    output = model.outputs.get(roles_of(model)[role].column)
    return f"gross {role}" if output and output.label.lower().startswith("gross") else role


def _higher(percent: float) -> str:
    return "about the same" if abs(percent) < 0.05 else f"{abs(percent):.1f}% {'higher' if percent > 0 else 'lower'}"


def _revenue(pair: Pair, findings: Findings) -> str:
    roles = roles_of(pair.model)
    share, output = pair.at(roles.revenue_share, NEAR), pair.at(roles.output, NEAR)
    price, taxed = (
        pair.at(roles.tax or roles.carbon_price, NEAR),
        pair.at(roles.covered_emissions or roles.emissions, NEAR),
    )
    if not (price and taxed):
        return f"raises {share[0]:.1%} of output in {NEAR}" if share else ""
    money = formulas.carbon_revenue(price[0], taxed[0])
    findings.add_figure(f"revenue_{NEAR}_tn_usd", float(money), Column(f"Revenue in {NEAR}", "trillion USD/yr"))
    of_output = f" ({money / output[0]:z.1%} of output)" if output and not roles["output"].index else ""
    return f"raises {money:z.2f} trillion USD in {NEAR}{of_output}"


def _welfare(pair: Pair, start: float, findings: Findings) -> str:
    if isinstance(pair.model, Game):  # one figure would hide that some players gain and others pay
        return ""
    end = pair.run.years[-1].item()
    if (whole := consumption_gain(pair.model, pair.run, pair.base, start, end)) is None:
        return ""
    findings.add_figure("consumption_gain_percent", 100 * whole, GAIN)
    words = f"{whole:+z.2%} over the whole run to {end:g}"
    if end > FAR and (early := consumption_gain(pair.model, pair.run, pair.base, start, FAR)) is not None:
        findings.add_figure(
            f"consumption_gain_{FAR}_percent",
            100 * early,
            EARLY_GAIN,
        )
        words = f"{early:+z.2%} if only the years until {FAR} count, and of {words}"
    return f"changes welfare as much as a lasting change in consumption, from {start:g} on, of {words}"
