"""The kind `sliding-clutch`."""
