# @package _global_
# Values that the paper lacks, fitted on a coarse grid to its published figures.
calibration:
  name: fitted
  niccs_sensitivity: 3.5  # K | [0.5, 12] | The default of climate.sensitivity in NICCS, and in no other climate. Fitted to the baseline's five peaks, their years and its switch year
economy:
  adjustment_cost: 100.0  # ours, and not fitted: chosen so that the plan settles as the grid is refined
energy:
  cost_scale: 1.1  # to the same
  switching_cost: 60.0  # to the same
tax:
  leverage: 3.0  # to the 10 USD/tC run: emissions fall soon after the tax starts, and revenue peaks at 0.25%
