"""The kind `notched-shaft`."""
