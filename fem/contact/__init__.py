"""Elastic bodies that touch, with Coulomb friction."""
