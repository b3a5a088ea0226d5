"""What is asked of a model. A study is a function from a `Case` to a `Result`."""

JOURNAL = "draws.jsonl"  # in a run's folder: the finished draws of an ensemble, from which it resumes
