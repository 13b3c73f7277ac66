"""Which design, at which prices?"""
