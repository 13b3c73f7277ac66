"""The Sensitivity & Risk sheet."""
