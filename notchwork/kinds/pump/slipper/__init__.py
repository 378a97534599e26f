"""The kind `slipper`."""
