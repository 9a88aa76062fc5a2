"""Operations: the relay, restore mode, key rotation, invariants and the console's queries."""
