# A hedge's states of the world unless you give others, as multiples of the run's own values. They are illustrative:
# about 1.2 standard deviations of sensitivity and one of damage to either side in default.yaml, moving together.
- {name: mild, probability: 0.25, relative: true, climate.sensitivity: 0.73, damage.coefficient: 0.5}
- {name: central, probability: 0.5}
- {name: severe, probability: 0.25, relative: true, climate.sensitivity: 1.37, damage.coefficient: 1.5}
