"""The coarse mesh, with a fan at each corner. A fine mesh is a coarse mesh and a level."""
