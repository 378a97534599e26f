"""The kind `piston-pump`."""
