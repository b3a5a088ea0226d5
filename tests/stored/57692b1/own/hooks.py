"""A user's models, written for release 57692b1. They override every hook that it had, and each leaves a mark."""

import dice
import madiam
from madiam.models.madiam2025 import Madiam2025

CALLED = set()


class Hooked(madiam.Model):
    """Emissions are level - tax, where the level is twice the setting by a first solve and by a derived value."""

    def __init__(self, settings):
        super().__init__("Hooked", settings, 2025)
        tax = self.parameter("tax.rate", settings.tax.rate, neutral=0.0)
        level = self.p.hooked.level * self.parameter("from first", 1.0) * self.parameter("derived", 1.0)
        emitted = self.control("emissions_gtco2", 1.0, lower=0, upper=100, unit="GtCO2/yr")
        stock = self.state("stock", 0.0, unit="GtCO2")
        self.rate(stock, emitted)
        self.output("warming_k", 1 + stock / 1000, "Warming", "K")
        self.output("tax_usd_per_tco2", tax, "Tax", "USD/tCO2")
        self.maximise((level - tax) * emitted - emitted**2 / 2)
        self.no_policy_note = "The note on no policy."
        self.roles = madiam.Roles(emissions=madiam.Source("emissions_gtco2"))

    def first_solve(self, values):
        if values["derived"] == 3.0:  # this is the first solve itself
            return None
        return madiam.Problem.shared(self).solve(values | {"from first": 1.0, "derived": 3.0})

    def values_from(self, first):
        return {"from first": 4.0}

    def derived_values(self, problem, values):
        return super().derived_values(problem, values) | {"derived": 0.5}

    def subtitle(self, solution):
        return "the subtitle"

    def charts(self):
        return [madiam.Chart("The chart", (madiam.Panel("Stock", "GtCO2", (madiam.Line("stock", "Stock"),)),))]

    def figures(self, solution):
        findings = madiam.Findings()
        findings.add_figure("rounded", round(solution["emissions_gtco2"][0]), madiam.Column("Rounded", "1"))
        return findings

    def smooth_figures(self, solution):
        return {"rounded": float(solution["emissions_gtco2"][0])}

    def findings(self, solution, changed):
        return madiam.Findings(notes=["The finding."])

    def baseline(self, solution):
        return {"emissions_gtco2": solution["emissions_gtco2"] + 7}

    def describe_tax(self, solution):
        return ("the described levy", 2025) if solution.values["tax.rate"] else None

    def without_policy(self, solution):
        return solution.problem.solve(solution.values | {"tax.rate": 0.0, "hooked.level": 15.0})

    def doubts(self, solution):
        return ["The doubt."]

    def default_unknowns(self):
        return ["hooked.level"]

    def default_targets(self, solution):
        return {"rounded": 24.4}, "The target."

    def has_local_optima(self, solution):
        CALLED.add("has_local_optima")
        return True

    def other_guesses(self, values, paths):
        CALLED.add("other_guesses")
        return super().other_guesses(values, paths)

    def cold_options(self, values):
        CALLED.add("cold_options")
        return super().cold_options(values)


class Standing(madiam.Game):
    def __init__(self, settings):
        super().__init__("Standing", settings, 2025, ["a", "b", "c"], club=["a", "b"])
        sold = self.control("sold", self.each(0.1), lower=0)
        self.rate(self.state("sold so far", self.each(0.0)), sold)
        self.maximise(sold * (settings.hooked.level - self.total("supply", sold)))

    def standing(self, solution):
        return 0 * super().standing(solution) + 12345.0


class OwnPolicy:
    """The run with no policy is the taxed one itself, so nothing is avoided."""

    def describe_tax(self, solution):
        return "the described levy", super().describe_tax(solution)[1]

    def without_policy(self, solution):
        return solution


class Dice(OwnPolicy, dice.Dice2016R):
    pass


class Madiam(OwnPolicy, Madiam2025):
    pass
