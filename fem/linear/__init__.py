"""Assembly and solution of the linear equations."""
