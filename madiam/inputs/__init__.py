"""The one reader of users' files: tables and time series, in CSV or xlsx."""

from madiam.inputs.choice import Choice, refuse_without_file
from madiam.inputs.quantities import CARBON_PRICE, Quantity, quantity_for
from madiam.inputs.reading import Reading, read_file, read_series
from madiam.inputs.regions import read_by_place
from madiam.inputs.series import OutOfRange, Series
from madiam.inputs.table import Table, read_table

__all__ = [
    "CARBON_PRICE",
    "Choice",
    "OutOfRange",
    "Quantity",
    "Reading",
    "Series",
    "Table",
    "quantity_for",
    "read_by_place",
    "read_file",
    "read_series",
    "read_table",
    "refuse_without_file",
]
