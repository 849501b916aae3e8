"""Sweeps and design searches, for any study."""
