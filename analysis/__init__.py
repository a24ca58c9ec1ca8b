"""Runs Brume, reads what it writes, and holds the exact solutions that it is compared with."""
