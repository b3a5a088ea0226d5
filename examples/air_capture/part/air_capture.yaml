# @package _global_
parts:
  air_capture:
    _target_: air_capture.air_capture
air_capture:
  first_cost: 100.0  # USD/tCO2 | [0, 2000] | The cost of the first tonne that is captured
  slope: 20.0  # USD/tCO2 per GtCO2/yr | [1, 200] | How that cost rises with the scale
