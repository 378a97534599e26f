"""From a drawing to a mesh of curved quadratic elements."""
