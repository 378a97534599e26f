"""The kind `thread-tooth`."""
