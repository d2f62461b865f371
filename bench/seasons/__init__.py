"""Invented seasons, written straight into the tables around the demo's day."""
