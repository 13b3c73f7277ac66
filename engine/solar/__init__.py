"""Sun geometry and irradiation on the array."""
