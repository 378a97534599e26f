"""Linear elastic problems: materials, supports, loads and stresses."""
