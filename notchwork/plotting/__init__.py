"""Drawing tools that the kinds share: axes, figures and the sketching pen."""
