# @package _global_
# The paper's table alone: the values that it lacks stay neutral, and each climate keeps its own sensitivity.
calibration:
  name: unfitted
