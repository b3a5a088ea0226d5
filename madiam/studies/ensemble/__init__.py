"""Many draws of uncertain parameters. Workers import only `draw`, so nothing is gathered here."""
