# For model=regional, after default.yaml, which gives the spread of damage. The model has one curve of abatement costs:
# its height stands for non-fossil energy, its yearly fall for learning, and its deepest cut for removal.
- climate
- abatement.cost: {kind: triangular, min: 0.7, max: 1.3, relative: true, optional: true, source: Illustrative}
  abatement.cost_decline: {kind: triangular, min: 0, max: 2, relative: true, optional: true, source: Illustrative}
  abatement.deepest_cut: {kind: triangular, min: 0.9, max: 1.1, relative: true, optional: true, source: Illustrative}
