# For model=dice2023, after default.yaml. Its carbon cycle has no solution for the emissions of a planner who sees next
# to no damage, and a normal that is cut at zero draws such planners. This lognormal has that normal's relative spread.
damage.coefficient:
  {kind: lognormal, sigma: 0.47, min: 0.3333, max: 3, relative: true, optional: true, source: "Illustrative: the relative spread of Nordhaus (2018), as a lognormal"}
