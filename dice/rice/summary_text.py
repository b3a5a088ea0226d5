"""How to read a run of RICE-2010, what to doubt in it, and Nordhaus's figures beside ours."""

from typing import Any

from dice.economy import DICE_CO2_PER_C as CO2_PER_C
from dice.multiregion.presentation import PRICE
from dice.rice.equations import FULL_ABATEMENT_FROM
from dice.rice.presentation import NEGISHI
from madiam import Findings, Published, Solution, welfare

FAINTEST = 1e-4  # a year's weight at which the solver still finds a small region's price to about 1%
BASELINE = "The baseline is scenario=base: no abatement before 2265, and each region chooses its saving."
# From the optimal run of Nordhaus's workbook. Nothing was fitted to them.
HIS_PRICES, HIS_WARMING_2105, HIS_PEAK = {2015: 37.70, 2055: 153.46, 2105: 430.58}, 2.8312, (2.9915, 2135)


def remarks(model: Any, solution: Solution, changed: frozenset[str]) -> Findings:
    findings = Findings(notes=_notes(model), warnings=too_distant(solution))
    is_workbook = model.settings.scenario.name == "workbook" and changed <= {"economy.saving_file"}
    if is_workbook and model.policy in ("nash", "cooperative") and solution.status == "optimal":
        findings.published = _published(model, solution)
    return findings


def _notes(model: Any) -> list[str]:
    settings = model.settings
    notes = [
        f"RICE-2010 starts in 2005, with that year's data, and abatement can start in {model.policy_start:g}. "
        "Regions do not trade and make no transfers. All abate fully from 2265, whatever the policy. For today's "
        "data, use model=regional.",
        "A region's own social cost of carbon (SCC) is the harm that a tonne of CO2 does to that region alone, in its "
        "own consumption. It leaves out the shadow price of any limit.",
        "The objective adds up the regions' welfare with weights that differ by scenario. Compare runs by the gains.",
    ]
    if model.has_negishi_weights and settings.economy.saving_file is None and settings.economy.saving == "chosen":
        notes.append(
            f"{NEGISHI} They change over time, so they also bend each member's saving away from what it would choose. "
            "That lowers its gain, and can turn it into a loss. economy.saving=base shows what abatement alone does."
        )
    if model.part_names and (model.cooperate or model.club):
        notes.append("With a part the SCC holds saving rates, and not investment. That alone can raise it by about 1%.")
    if settings.scenario.name == "workbook" and "limits.warming" not in settings.changed:
        notes.append("The limit is not Nordhaus's. It keeps the solver below the jump at 3 °C, where his optimum lies.")
    return notes


def too_distant(solution: Solution) -> list[str]:
    (rho, eta), years = welfare.preferences_of(solution), solution.years
    c = solution["consumption_tn_usd"] / solution["population_millions"]
    weight = (1 + (rho or 0.0)) ** (years[0] - years) * (c / c[0]) ** (1 - eta)
    lost = years[:FULL_ABATEMENT_FROM][weight[:FULL_ABATEMENT_FROM] < FAINTEST]
    if solution.status != "optimal" or not lost.size:
        return []
    return [
        f"From {lost[0]:g} on a year weighs less than {FAINTEST:g} of the first, so the solver settles its choices "
        "only roughly. Later prices may be off by 1% or much more, and so may the peaks."
    ]


def _published(model: Any, solution: Solution) -> list[Published]:
    warming, rows = solution["warming_k"], []
    peak = float(warming.max()), solution.years[warming.argmax()].item()
    for year, price in HIS_PRICES.items():
        ours = CO2_PER_C * solution.at(PRICE, year)
        rows.append(Published(f"Mean carbon price in {year}", "USD/tC", price * model.inflation, ours, status="check"))
    return [
        *rows,
        Published("Warming in 2105", "K", HIS_WARMING_2105, solution.at("warming_k", 2105), status="check"),
        Published("Warming since 1900", "K", HIS_PEAK[0], peak[0], HIS_PEAK[1], peak[1], "check", "warming_k"),
    ]
