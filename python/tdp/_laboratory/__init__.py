"""The laboratory: curves, statistics, decks, runs, sweeps and fits. `tdp` exports its names.

The work is done by the same Rust as the `tdp` command's, and the keywords are that command's flags.

>>> import numpy as np, tdp
>>> strain = 2e-6 * np.arange(1, 1001)
>>> stress = 200e3 * strain - 20 * np.ceil((200e3 * strain - 120.1) / 20).clip(0)
>>> drops = tdp.Curve(strain, stress).stats().drops
>>> len(drops), float(drops["size"].mean().round(6))
(14, 20.0)
"""
