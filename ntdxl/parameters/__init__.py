"""Named parameters, and Excel formulas of them in place of numbers, for the general models."""

# The names of their tables.
PARAMETERS, CHANGES, LOOKUPS, CORRELATIONS = "parameters", "parameter_changes", "lookups", "correlations"
