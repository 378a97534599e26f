"""The kind `hydrostatic-pad`."""
