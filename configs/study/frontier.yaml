# @package _global_
study:
  name: frontier
  _target_: madiam.studies.tax.frontier.frontier
  needs: [control_problem, single_region, carbon_tax]
  reinvest: [0.0, 1.0]  # 1 | list [0, 1] | A curve is drawn for each of these values of tax.reinvest, at most 8
  lowest_warming: 1.5  # K | (0, 20] | The tightest limit on warming
  warming_step: 0.25  # K | [0.01, 5] | The limits rise by this, up to the peak without a tax. At most 50 of them
  until: null  # year | [1915, 4000] | The last year in which warming is limited and consumption counts; by default the run's last
  discount_rate: null  # 1/yr | [0, 0.1] | The rate at which society discounts utility; by default that of business
  highest_usd_per_tc: 2000.0  # USD/tC | [1, 10000] | The highest tax that is tried
