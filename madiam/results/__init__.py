"""The result as plain data, and its tables, figures and pages. Nothing here knows a model."""
