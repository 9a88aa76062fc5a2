"""The restore journal: a copy, outside the database, of each instruction that stops a charge or removes data.

An entry is a row that commits with its instruction, and is then copied to a file in the storage. So a file
exists only for what was committed, and a file with no row is exactly what a restored database has forgotten.
"""
