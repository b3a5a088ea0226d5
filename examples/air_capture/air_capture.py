from madiam import Model


def air_capture(model: Model) -> None:
    """Each further tonne costs more: the R-th gigatonne of a year costs `first_cost` + `slope` R, in USD/tCO2."""
    p = model.p.air_capture
    R = model.control("removal_gtco2", 0.0, lower=0, upper=20, unit="GtCO2/yr", label="Direct air capture", neutral=0)
    model.add("emissions", -R)
    model.add("cost", (p.first_cost * R + p.slope * R**2 / 2) / 1000)  # USD/t times Gt is billion USD
