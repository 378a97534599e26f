"""The kind `bolt-loosening`."""
