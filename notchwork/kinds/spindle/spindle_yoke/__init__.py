"""The kind `spindle-yoke`."""
