"""The head that a pump works against, which rises with its flow."""

from engine.arrays import Amount
from engine.study.sections.water import Pump

KWH_PER_M3_M = 1000 * 9.81 / 3.6e6
PIPE_SMOOTHNESS = {"plastic": 140, "steel": 120}  # Hazen-Williams C


def hazen_williams_m(length_m: Amount, bore_mm: Amount, smoothness: Amount, flow_m3_h: Amount) -> Amount:
    return 10.67 * length_m * (flow_m3_h / 3600 / smoothness) ** 1.852 / (bore_mm / 1000) ** 4.87


def pipe_loss_m(pump: Pump, flow_m3_h: Amount) -> Amount:
    return hazen_williams_m(pump.pipe_length_m, pump.pipe_bore_mm, PIPE_SMOOTHNESS[pump.pipe_material], flow_m3_h)


def total_head_m(pump: Pump, flow_m3_h: Amount) -> Amount:
    return pump.dynamic_head_m + pipe_loss_m(pump, flow_m3_h)


def hydraulic_kw(pump: Pump, flow_m3_h: Amount) -> Amount:
    return KWH_PER_M3_M * flow_m3_h * total_head_m(pump, flow_m3_h)
