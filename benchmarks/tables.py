"""Prints Markdown tables, one row at a time."""


def row(*cells):
    """Print a row of a table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells):
    """Print the top of a table."""
    print()
    row(*cells)
    row(*["---"] * len(cells))
