"""Raises the elements of a solved solid to third and fourth order, where its peaks need that."""
