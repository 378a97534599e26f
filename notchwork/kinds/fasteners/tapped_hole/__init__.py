"""The kind `tapped-hole`."""
