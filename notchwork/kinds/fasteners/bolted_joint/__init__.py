"""The kind `bolted-joint`."""
