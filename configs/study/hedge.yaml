# @package _global_
study:
  name: hedge
  _target_: madiam.studies.hedge.study.hedge
  needs: [control_problem, single_region]
  learn_year: 2050  # year | [0, 4000] | The state of the world is known from this year on
  states: three_states  # - | free or list | A set in configs/uncertainty, a YAML file, a list such as [{climate.sensitivity:2,probability:0.6},{climate.sensitivity:5,probability:0.4}], or equally likely values such as {climate.sensitivity:[2,3,5]}
  years_earlier: [10, 20]  # yr | list (0, 1500] | Learning this much earlier is valued, beside perfect information and never learning
  price_year: 2025  # year | [0, 4000] | The year of the near-term carbon price
