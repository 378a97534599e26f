"""HTML for people: the self-contained reports, and what Jupyter shows."""
