"""Carbon removal, with capacity that is built and wears out, and storage that gets dearer as it fills."""

from collections.abc import Callable
from dataclasses import replace

import casadi as ca

from madiam.control.declaration import Expression
from madiam.control.problem import Solution
from madiam.dollars import inflation
from madiam.model import Model
from madiam.record.record import Findings
from madiam.units import USD_PER_T

PRICE_YEAR = 2025  # of the settings under `removal`
LAST_YEAR, LEAST_REMOVAL = 2100, 0.005  # the second in GtCO2/yr
BUILT = "removal_built_gtco2"


def removal(model: Model, neutral: float | None = 0.0, guess: Callable[[], Expression] = float) -> None:
    """Removal R lowers net emissions, and so earns the carbon price. With m the new capacity and Q all CO2 stored:

        dR/dt = m - lam R        dQ/dt = R        cost = r0 Rs exp(Q/Qs) (exp(R/Rs) - 1) + chir/2 m^2

    A planner's removal is a policy, so the baseline holds m at `neutral`. Give None where firms choose it for profit.
    A model that has this part built in may give a `guess` of m; by default it is 0.
    """
    p = model.p.removal
    R = model.state("removal", 0.0, scale=10)
    model.output("removal_gtco2", R, "CO2 removal", "GtCO2/yr", ("Carbon Removal", "Mt CO2/yr", 1e3))
    Q = model.state("stored_gtco2", 0.0, scale=1000, unit="GtCO2", label="CO2 removed and stored")
    m = model.control(BUILT, guess(), lower=0, unit="GtCO2/yr per yr", label="New removal capacity", neutral=neutral)
    model.grow(R, m - p.depreciation * R)
    model.grow(Q, R)

    bill = p.first_cost * p.flow_scale * ca.exp(Q / p.storage_scale) * ca.expm1(R / p.flow_scale)
    cost = (bill + p.adjustment_cost / 2 * m**2) * _own_dollars(model) / USD_PER_T
    model.add("emissions", -R)
    model.add("cost", cost)
    model.output("removal_cost_tn_usd", cost, "Cost of removal", "trillion USD/yr")
    if neutral is not None:
        model.register(replace(model.instruments[BUILT], describe=lambda _: "carbon removal", title=lambda _: ""))
        model.report(_findings)


def _findings(solution: Solution) -> Findings:
    findings = Findings(notes=["This removal comes on top of any that the model's abatement has above 100%."])
    if solution.status == "optimal" and solution["removal_gtco2"][solution.years <= LAST_YEAR].max() < LEAST_REMOVAL:
        findings.answer.append(f"Nothing is removed until {LAST_YEAR}, since the carbon price stays below its cost.")
    return findings


def _own_dollars(model: Model) -> float:
    """The model's dollars in one of 2025."""
    if (year := model.own_price_year or model.price_year) is None:
        model.warnings.append(
            f"The costs of removal are in dollars of {PRICE_YEAR}. This model states no price year, so they are taken "
            "as they are."
        )
    return inflation(PRICE_YEAR, year or PRICE_YEAR)
