# @package _global_
defaults:
  - /common/targets
  - /common/chance
  - _self_
study:
  name: frontier
  needs: [control_problem]
  _target_: madiam.studies.tax.frontier.frontier
  instruments: null  # - | free | The instrument that meets the targets, as in [subsidy]; by default the carbon price
  reinvest: [0.0, 1.0]  # 1 | list [0, 1] | Where revenue can be reinvested, a curve is drawn for each of these values of tax.reinvest, at most 8
  lowest_warming: 1.5  # K | (0, 20] | Unless a target is given as a list: the tightest limit on warming
  warming_step: 0.25  # K | [0.01, 5] | The limits rise by this, up to the peak with no policy. At most 50 of them
