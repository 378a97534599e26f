"""The kind `roll-coupling`."""
