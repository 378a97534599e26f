"""The kinds of case, grouped by subject. `registry` says what a kind's folder holds."""
