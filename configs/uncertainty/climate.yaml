# The climate alone. Both are spreads of the 841 members of FaIR's calibration 1.4.1 (Smith et al.), as we measured them.
climate.sensitivity:
  {kind: lognormal, sigma: 0.276, source: "Spread of FaIR's calibration 1.4.1, around this run's value"}
climate.warming_today:
  {kind: normal, sd: 0.13, optional: true, source: "Spread of FaIR's calibration 1.4.1, around this run's value"}
