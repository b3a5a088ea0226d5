"""What is published for each test. No module was tuned to these."""

from dataclasses import dataclass

JOOS_FITS = "Joos et al. (2013): mean and two standard deviations of the 16 models' fits"
JOOS_SPAN = "Joos et al. (2013): mean and span of the fits"
JOOS = "Joos et al. (2013), abstract"
AR6 = "IPCC AR6: best estimate and likely range"


@dataclass(frozen=True)
class Range:
    label: str
    unit: str
    lowest: float
    central: float
    highest: float
    source: str

    @property
    def span(self) -> str:
        return f"{self.lowest:g} to {self.highest:g}"

    def position(self, value: float) -> float:
        """0 at the central value, and -1 and 1 at the ends."""
        end = self.highest if value > self.central else self.lowest
        return (value - self.central) / abs(end - self.central)


RANGES = {
    "airborne_20_yr": Range("Pulse in the air after 20 years", "1", 0.46, 0.60, 0.74, JOOS_FITS),
    "airborne_100_yr": Range("Pulse in the air after 100 years", "1", 0.28, 0.41, 0.54, JOOS_FITS),
    "airborne_1000_yr": Range("Pulse in the air after 1000 years", "1", 0.16, 0.25, 0.34, JOOS),
    "airborne_integral_yr": Range("A pulse's time in the air within 100 years", "yr", 45.1, 52.4, 66.5, JOOS_SPAN),
    "pulse_20_yr_k": Range("A pulse's warming after 20 years", "K", 0.1, 0.2, 0.3, JOOS),
    "ecs_k": Range("Equilibrium sensitivity (ECS)", "K", 2.5, 3.0, 4.0, AR6),
    "tcr_k": Range("Transient response (TCR)", "K", 1.4, 1.8, 2.2, AR6),
    "tcre_k_per_1000_gtc": Range(
        "Response to emissions (TCRE)", "K/1000 GtC", 1.0, 1.65, 2.3, f"{AR6}, quoted at second hand"
    ),
    "zec_k": Range(
        "Zero-emissions commitment (ZEC)", "K", -0.36, -0.07, 0.29, "MacDougall et al. (2020): mean and span of models"
    ),
    "co2_2024_ppm": Range("CO2 in 2024", "ppm", 417.8, 422.8, 427.8, "Observed; the margin of 5 ppm is our choice"),
}
