"""The kind `valve-plate`."""
