"""The whole stack as local processes, for `dev`, `demo`, tests and benchmarks. Never for real money."""
