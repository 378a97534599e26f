"""Tables in text and xlsx files, as people and loggers save them.

Every row and cell that bears on a result is understood, or reported. `reading.read_table` gives
the cells, and `series.read_series` the checked samples of a measurement.
"""
