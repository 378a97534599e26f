"""The parametric shapes."""
