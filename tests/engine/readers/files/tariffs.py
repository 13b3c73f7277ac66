"""A tariff as the Utility Rate Database gives it."""

AFTERNOONS = [0] * 12 + [1] * 6 + [0] * 6
RECORD = {
    "utility": "Sample Power",
    "name": "TOU-1",
    "dgrules": "Net Billing Hourly",
    "energyratestructure": [
        [{"rate": 0.08, "adj": 0.02, "max": 372, "unit": "kWh", "sell": 0.03}, {"rate": 0.2, "sell": 0.03}],
        [{"rate": 0.3, "max": 1e38, "sell": 0.05}],
    ],
    "energyweekdayschedule": [AFTERNOONS] * 12,
    "energyweekendschedule": [[0] * 24] * 12,
    "demandratestructure": [[{"rate": 0}], [{"rate": 7}]],
    "demandweekdayschedule": [AFTERNOONS] * 12,
    "demandweekendschedule": [[0] * 24] * 12,
    "flatdemandstructure": [[{"rate": 4}], [{"rate": 5}]],
    "flatdemandmonths": [0] * 6 + [1] * 6,
    "fixedchargefirstmeter": 1,
    "fixedchargeunits": "$/day",
}
