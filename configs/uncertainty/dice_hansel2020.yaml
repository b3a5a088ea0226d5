# For model=dice_hansel2020, after default.yaml. With next to no damage its planner reaches the program's ceiling on
# warming. This lognormal has the relative spread of howard_sterner.yaml, and draws no such planner.
damage.coefficient:
  {kind: lognormal, sigma: 0.31, min: 0.3333, max: 3, relative: true, optional: true, source: "Standard error of Howard and Sterner (2017), as a lognormal around this run's value"}
