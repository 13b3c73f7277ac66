"""How sure the result is: many cases at once, their spread, P90, and metered output against the expected."""
