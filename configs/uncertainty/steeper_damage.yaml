# For +part=steeper_damage, after default.yaml. That part replaces the model's damage, so its own coefficient is drawn.
damage.coefficient: null
damage.factor: null
steeper_damage.coefficient:
  {kind: lognormal, sigma: 0.47, min: 0.3333, max: 3, relative: true, optional: true, source: Illustrative}
