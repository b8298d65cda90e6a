"""Convergence studies: of a solve, and of γ_h."""
