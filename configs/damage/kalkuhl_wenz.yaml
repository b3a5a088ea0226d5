# @package _global_
# The global curves that REMIND derives from the paper's regional estimates (KWpanelPop and KWcross). They lower the
# level of output, not its growth.
damage:
  name: kalkuhl_wenz
  _target_: madiam.climate.damage.kalkuhl_wenz_form
  variant: panel  # - | one of panel, cross_section | The estimate: from year-to-year changes within regions, or from differences between them
  coefficient: null  # 1/K | [0, 0.2] | a in a T + b T^2, a share of output; by default the variant's
  quadratic_coefficient: null  # 1/K^2 | [0, 0.05] | b; by default the variant's
  bounded: false  # - | flag | Whether to take D/(1 + D), which never reaches the whole of output
  valid_to: 4.0  # K | (0, 100] | A run that passes this warming is warned. Chosen: the estimates rest on the climates of the past century
  source: Kalkuhl and Wenz (2020) as in REMIND, for warming since 1900  # - | text | Whose function it is, and its baseline
  variants:
    panel:
      coefficient: 0.0373  # 1/K | [0, 0.2] | a of the panel estimate (REMIND)
      quadratic_coefficient: 0.0009  # 1/K^2 | [0, 0.05] | Its b (REMIND)
    cross_section:
      coefficient: 0.023  # 1/K | [0, 0.2] | a of the cross-section (REMIND)
      quadratic_coefficient: 0.0  # 1/K^2 | [0, 0.05] | Its b
