defaults:
  - _self_
  - model: madiam
  - study: solve
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

report: true  # - | flag | Whether to draw the figures and write the HTML report

hydra:
  run:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
  sweep:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
  help:
    app_name: madiam
    template: |
      madiam [key=value ...]: optimal control of climate-economy models. With -m, values with commas are swept.

      Groups (default first)
        model        madiam, dice, dice2013r, dice2016r, dice2023, power_market, carbonworld, emissions
        study        solve, simulate, optimal_tax, frontier, sensitivity, ensemble, hedge, calibrate
        scenario     MADIAM: cwb, no_damage, tax100, tax10_reinvest
                     DICE: optimal, base, limit1_5, limit2, limit2_5, stern, stern_recalibrated, r2, high_damage,
                       paris, discount1, discount2, discount3, discount4, discount5
                     power market: ets_r, nets_r, ets_rac, ets_zac
                     CarbonWorld: early, late, none, optimal
        climate      the model's own; niccs, niccs_historical, fair, three_box, linear
        damage       the model's own; level_and_rate, quadratic, bounded
        calibration  fitted, unfitted

      Examples
        madiam
        madiam tax.usd_per_tco2=30 tax.reinvest=0.5
        madiam -m scenario=cwb,tax100,tax10_reinvest
        madiam model=dice2023 scenario=limit2
        madiam study=optimal_tax study.warming_limit=2

      Results go to outputs/<date>/<time>, or to hydra.run.dir (hydra.sweep.dir for a sweep).
      report=false skips figures and HTML. To list the settings of a run and their values, add --cfg job.
