"""Sentences, plots and HTML."""
