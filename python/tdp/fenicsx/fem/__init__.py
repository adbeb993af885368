"""The finite-element discretisation: elements, elastic stiffness, strains and loads.

It knows nothing of plasticity, nor of how a system is solved.
"""
