"""The slipper-type spindle of a rolling mill."""
