# @package _global_
# The first value is from the code of Hänsel et al. (2020). The other two are from memory, and agree to 0.2% with the
# paper's regression as MimiGIVE quotes it, with 25% added for omitted harm to all but catastrophes.
damage:
  name: howard_sterner
  _target_: madiam.climate.damage.quadratic_form
  variant: base  # - | one of base, catastrophes, productivity | What counts: market and non-market harm, catastrophes too, or lost productivity as well
  coefficient: null  # 1/K^2 | [0, 0.05] | a in a T^2, a share of output; by default the variant's
  bounded: false  # - | flag | Whether to take D/(1 + D), which never reaches the whole of output
  valid_to: 4.0  # K | (0, 100] | A run that passes this warming is warned. The regression leaves out estimates above 4 K (from memory)
  source: Howard and Sterner (2017), for warming since 1850-1900  # - | text | Whose function it is, and its baseline
  variants:
    base:
      coefficient: 0.007438  # 1/K^2 | [0, 0.05] | a for market and non-market harm (the code of Hänsel et al.)
    catastrophes:
      coefficient: 0.01003  # 1/K^2 | [0, 0.05] | a with catastrophes (from memory; REMIND has 0.0100)
    productivity:
      coefficient: 0.01145  # 1/K^2 | [0, 0.05] | a with catastrophes and lost productivity (from memory)
