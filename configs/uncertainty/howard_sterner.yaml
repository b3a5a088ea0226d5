# For damage=howard_sterner. The paper's coefficient of 0.5954 has a standard error of 0.1905 (table 2, column 4, as
# MimiGIVE quotes it). The other variants get the same relative spread.
damage.coefficient:
  {kind: normal, sd: 0.32, min: 0, relative: true, optional: true, source: "Standard error of Howard and Sterner (2017), around this run's value"}
