"""What both methods share: equipment properties, the demand, sizes and the monthly energy account."""
