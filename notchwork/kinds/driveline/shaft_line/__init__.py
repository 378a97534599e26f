"""The kind `shaft-line`."""
