"""Review cases: what Paykeel will not decide without an operator."""
