"""The arithmetic of billing. Amounts are integers in minor units, and rates are fractions, never floats."""
