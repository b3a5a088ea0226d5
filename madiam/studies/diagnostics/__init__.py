"""`study=diagnostics`: a model's response to standard carbon prices, beside that of the large assessment models."""
