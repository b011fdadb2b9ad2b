"""The engine behind `Light` and `animation`. No driver imports it."""
