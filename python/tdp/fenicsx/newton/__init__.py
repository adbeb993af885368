"""The nonlinear solution: Newton's method in each increment, and the choice of the next load.

It knows the material only by its update, and touches no file.
"""
