# An ensemble's distributions unless you give others. Each is centred on the run's own value, so the set suits any
# climate and damage function. An optional entry is left out where the model lacks the parameter or has it at zero.
# Nordhaus's spreads are for DICE-2016R (see nordhaus2018.yaml); for any other model they are illustrative.
climate.sensitivity:
  {kind: lognormal, sigma: 0.2646, optional: true, source: "Spread of Nordhaus (2018), around this run's value"}
damage.coefficient:
  {kind: normal, sd: 0.5, min: 0, relative: true, optional: true, source: "Spread of Nordhaus (2018), around this run's value"}
damage.factor:
  {kind: normal, sd: 0.5, min: 0, relative: true, optional: true, source: "Spread of Nordhaus (2018), around this run's value"}
abatement.backstop_price:
  {kind: triangular, min: 0.6, max: 1.4, relative: true, optional: true, source: Illustrative}
energy.nonfossil_cost:
  {kind: triangular, min: 0.7, max: 1.3, relative: true, optional: true, source: Illustrative}
energy.fossil_cost:
  {kind: uniform, min: 0.8, max: 1.2, relative: true, optional: true, source: Illustrative}
