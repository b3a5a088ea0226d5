# @package _global_
# What is drawn, and where the draws run. Ensembles and chance targets share it.
study:
  seed: 0  # - | whole [0, 4294967295] | The same seed gives the same draws
  sampling: latin_hypercube  # - | one of latin_hypercube, sobol, random | How the draws are spread
  distributions: default  # - | free or list | A set in configs/uncertainty, a YAML file, a mapping such as {climate.sensitivity:{kind:uniform,min:2,max:4}}, or a list of these
  correlations: null  # - | free or list of lists | Rank correlations, as in [[climate.sensitivity,damage.coefficient,0.5]]
  draws: null  # - | file | A table of equally likely draws in CSV or xlsx, with a column for each setting. It replaces the default distributions
  draw_columns: null  # - | free | That table's columns, if they are not named after settings, as in {climate.sensitivity:ECS}
  workers: null  # - | whole [1, 1024] | Processes on this machine; by default one for each core
  scheduler: null  # - | text | The address of a dask scheduler, as in tcp://127.0.0.1:8786, in place of this machine
  worker_wait: 60  # s | (0, 1000000] | How long that scheduler may be silent, or without workers, before the run stops
