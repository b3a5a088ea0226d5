# @package _global_
time:
  step: 5  # yr | (0, 50] | Length of an interval, over which controls are constant. At most 2000 intervals
  horizon: 600  # yr | (0, 1500] | Length of the run
  degree: 3  # - | whole [1, 5] | Radau collocation points in each interval
  tolerance: 0.01  # 1 | [0.00001, 0.5] or null | The largest gap between the states and an exact integration. Intervals are split for the states until it is met; null splits none, and warns above 0.02
  late_from: null  # year | [0, 4000] | For an uneven grid: the year from which late_step is the step
  late_step: null  # yr | (0, 50] | The step from late_from on
