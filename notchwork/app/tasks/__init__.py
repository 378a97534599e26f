"""What the child processes do for the page. Each task takes and gives plain JSON values."""
