"""Solve the corrected system by condensation; `assembled` is the plain path that it is tested against."""
