"""What is asked of a model. Each study is a function from a `Case` to a `Result`."""
