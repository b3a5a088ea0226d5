# For climate=fair2. The members of FaIR's calibration 1.4.1 (Smith et al.) have 5, 50 and 95% points of 2.01, 2.96 and
# 4.99 K. This lognormal has their ratio of 95 to 5%. Scaling all boxes to it overstates the spread of the TCR.
climate.sensitivity:
  {kind: lognormal, sigma: 0.2764, source: "Spread of FaIR's calibration 1.4.1, around this run's value"}
