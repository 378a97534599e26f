"""Linear elastic problems: materials, supports, loads, stiffness and stresses."""
