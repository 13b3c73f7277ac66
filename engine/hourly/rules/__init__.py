"""The rules of dispatch. Each decides one hour's powers, which the loop in `dispatch.py` then books.

The array and the store are on a DC bus, which feeds the AC loads through the inverter. The store is a battery or a
water tank, and its charge counts from the lowest allowed. An hour's kW and kWh are the same number.
"""

# Less than this is rounding: it starts no genset, and is no outage.
TINY_KWH = 1e-9
TINY_SHARE = 1e-9
