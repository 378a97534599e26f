"""The CAD kernel: its session, drawing in it, and STEP files."""
