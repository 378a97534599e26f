"""The kind `solid`: a user's own part."""
