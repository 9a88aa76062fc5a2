"""A package, because pytest keeps a `package` fixture of a plain directory until the session ends."""
