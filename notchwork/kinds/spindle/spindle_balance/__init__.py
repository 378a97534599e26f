"""The kind `spindle-balance`."""
