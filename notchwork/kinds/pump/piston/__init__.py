"""The kind `piston`."""
