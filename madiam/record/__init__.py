"""A run as plain data. Models and studies fill a record, `report` shows it, and `results` stores it."""
