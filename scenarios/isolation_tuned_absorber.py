"""What does a 3 kg absorber, tuned to the main shaft, do for the head?"""

import stitchdyn as sd

stand = sd.example("isolation_damped")
with_absorber = stand.replace({"modelica.model": "StitchDynamics.Examples.TunedAbsorber"})

for name, case in (("plain", stand), ("with the absorber", with_absorber)):
    metrics = sd.run(case).metrics
    head, table = metrics["head_level_transient"], metrics["table_level_transient"]
    print(f"{name}: head {head:.1f} dB, table {table:.1f} dB")
