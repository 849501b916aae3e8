"""Springs are sized for 100 rpm: what do they do for the carriage from 70 to 120 rpm?"""

import stitchdyn as sd

carriage = sd.example("carriage_nsh6").replace({"balancer.speed": "100 rpm"})
table = sd.sweep(carriage, {"speed": [f"{rpm} rpm" for rpm in range(70, 121, 10)]})
loads = ["peak_force_elastic", "peak_force_elastic_balanced", "peak_torque", "peak_torque_balanced"]
print(table[["speed", *loads]].to_string())
