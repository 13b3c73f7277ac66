"""A PPA or a lease: each side's accounts, the prices that suit both, and how it compares with buying."""
