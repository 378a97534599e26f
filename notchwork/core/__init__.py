"""What every kind of case builds on: keys, the calculation sheet and results."""
