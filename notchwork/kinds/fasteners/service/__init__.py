"""What the three kinds of bolted joint share: their loads, checks, advice and plots."""
