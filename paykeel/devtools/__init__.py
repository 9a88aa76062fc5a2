"""Tools that production never runs: the provider sandbox, the local stack, the demo and the drill."""
