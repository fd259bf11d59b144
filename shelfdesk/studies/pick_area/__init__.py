"""How many floor pallet locations a pick area should have, and how many for each product.

After Djurdjević, Bjelić, Popović and Andrejić, Mathematics 10 (2022), 3733. Each step is slower
than the next, and is kept while its own inputs stay: `simulation.run_trials` needs the demand,
`sweep.sweep_sizes` the pins and sizes, and `sizing.choose` only the prices.
"""
