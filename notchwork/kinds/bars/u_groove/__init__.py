"""The kind `u-groove`."""
