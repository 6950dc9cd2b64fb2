"""Exports that repeat or replace one another."""
