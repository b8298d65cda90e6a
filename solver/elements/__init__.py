"""The reference triangle: its lattice of nodes, Lagrange basis, quadrature and element matrices."""
