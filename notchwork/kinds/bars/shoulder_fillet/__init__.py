"""The kind `shoulder-fillet`."""
