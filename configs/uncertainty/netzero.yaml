# For model=netzero, after default.yaml, which gives the spread of damage.
- climate
- energy.fossil_cost: null
  energy.nonfossil_cost_scale: {kind: triangular, min: 0.7, max: 1.3, relative: true, optional: true, source: Illustrative}
  energy.learning_rate: {kind: triangular, min: 0.5, max: 1.5, relative: true, optional: true, source: Illustrative}
  removal.first_cost: {kind: lognormal, sigma: 0.35, optional: true, source: Illustrative}
