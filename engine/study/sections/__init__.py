"""The sections of a study, with the type, range and default of each input. `whole.py` joins them."""
