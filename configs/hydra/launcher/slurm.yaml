# madiam -m hydra/launcher=slurm hydra.launcher.partition=... key=a,b
# One Slurm array task for each job, in arrays of at most 1,000. It has not been run on a real Slurm cluster.
defaults:
  - submitit_slurm
  - _self_

name: madiam
partition: null
account: null
timeout_min: 60
cpus_per_task: 1  # one solve uses one core; an ensemble uses as many as it is given
mem_gb: 4
array_parallelism: 64
max_num_timeout: 3  # an ensemble that runs out of time is queued again, and resumes
setup:
  - export OPENBLAS_NUM_THREADS=1
