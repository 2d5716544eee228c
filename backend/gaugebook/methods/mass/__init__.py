"""Mass: comparisons (OIML R 111), weighing designs, volume, and work in vacuum.

Masses are deviations from nominal in mg, volumes are in cm³ and densities in kg/m³, which is mg/cm³.
"""
