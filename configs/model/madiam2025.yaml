# @package _global_
# Our first extension of MADIAM to the world of 2025, and no published model. model=netzero succeeds it.
defaults:
  - /common/time
  - /common/policy
  - /common/small_firms
  - _self_
  - /climate: fair
  - /damage: quadratic
  - optional /variant/madiam2025: ${damage}
  - /scenario: today
  - optional /family: madiam2025
model:
  name: madiam2025
  _target_: madiam.models.madiam2025.Madiam2025
time:
  degree: 2
  horizon: 600  # yr | [150, 1500] | Length of the run from 2025
energy:
  backstop_price: 826.0  # USD/tCO2 | [10, 5000] | B: DICE-2023's for 2025, times 1.25 for inflation
  cost_exponent: 2.6  # 1 | [2, 5] | b (DICE-2023)
  efficiency_midpoint: 7.7  # 1 | [0, 200] | h1 of the logistic energy efficiency ...
  efficiency_width: 3.4  # 1 | [1, 200] | ... and h2 (both fitted: with no policy, emissions stay near 40 until 2075)
forcing:
  other: 0.5  # W/m2 | [-2, 3] | Fx, of all but CO2 (chosen, near DICE-2023's)
