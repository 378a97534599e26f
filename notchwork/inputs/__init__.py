"""Reading what users type and save: units, numbers, text files and tables."""
