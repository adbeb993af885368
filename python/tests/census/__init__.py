"""A plain Newton host for `umat_`, and a seeded census of specimens to run in it."""
