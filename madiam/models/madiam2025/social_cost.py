"""The social cost of carbon with investment responding, in its two numeraires."""

from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.metrics.equations import social_cost_of_carbon
from madiam.record.record import Column, Findings

BINDS = 1e-4  # a shadow price, in the objective per K
NOTE = (
    "The column scc_usd_per_tco2 is the present value of a tonne's damage, with investment as it is in the run. It "
    "compares with a carbon price. The best price differs, since it also rewards learning and moves investment."
)


def social_costs(solution: Solution) -> Findings:
    """For a tonne in the first interval in which business is free to respond.

    Later intervals are left out: business would foresee their loss of output and save for it, which blurs the unit.
    """
    from madiam.control.analysis.social_prices import social_prices_with_response  # SciPy is slow to import

    findings, model = Findings(notes=[NOTE]), solution.problem.model
    if solution.status != "optimal" or solution.problem.layout.branches > 1:
        return findings
    try:
        prices = social_prices_with_response(solution)
    except SolveError as error:
        findings.notes.append(f"The social cost of carbon in dollars of consumption is not given. {error}")
        return findings
    k = model.grid.intervals_before(model.surprise_year) if model.surprise_year else 0
    span = f"{solution.years[k]:g}-{solution.years[k + 1]:g}"
    output = float(social_cost_of_carbon(prices["emissions"][k], -prices["cost"][k]))
    consumption = float(social_cost_of_carbon(prices["emissions"][k], prices["consumption"][k]))
    for name, value in (("output", output), ("consumption", consumption)):
        label = Column(f"Social cost of carbon in {span}, in dollars of {name}", "USD/tCO2")
        findings.add_figure(f"scc_{name}_usd_per_tco2", value, label)
    findings.answer += [
        f"A tonne of CO2 in {span} costs as much welfare as {output:z,.0f} USD of business's output. That social cost "
        "of carbon compares with a price.",
        f"In dollars of consumption it is {consumption:z,.0f} USD, because lost output also changes investment.",
    ]
    if any(one.setting == "limits.warming" and abs(solution.shadow_price(one.name)) > BINDS for one in model.limits):
        findings.answer.append(
            "The warming limit binds, so both count what it costs business to offset that tonne. The tonne's damage "
            f"alone is {solution['scc_usd_per_tco2'][k]:z,.0f} USD."
        )
    return findings
