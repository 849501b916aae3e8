"""Dynamics of sewing, knitting and book-sewing machines."""
