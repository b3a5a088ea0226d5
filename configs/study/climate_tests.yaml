# @package _global_
study:
  name: climate_tests
  _target_: madiam.studies.climate_tests.study.climate_tests
  needs: [climate_module]
# The module is tested as it is, not with the sensitivity that MADIAM's calibration gives to NICCS.
calibration:
  niccs_sensitivity: 2.39
