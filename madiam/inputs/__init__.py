"""The one reader of users' files: tables and time series, in CSV or xlsx."""

from madiam.inputs.quantities import CARBON_PRICE, Quantity, quantity_for
from madiam.inputs.series import Series, read_series
from madiam.inputs.table import Table, read_table

__all__ = ["CARBON_PRICE", "Quantity", "Series", "Table", "quantity_for", "read_series", "read_table"]
