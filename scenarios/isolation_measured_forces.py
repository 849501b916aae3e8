"""Which forces explain the levels that Belova and others measured, if the published ones do not?"""

import stitchdyn as sd

stand = sd.example("isolation_measured")
published = sd.run(stand).metrics
identified = sd.run(stand.replace({"head.force": None, "motor.force": None})).metrics

for body in ("head", "table"):
    level = f"{body}_level"
    print(
        f"{body}: measured {stand.measurements[level]:.1f} dB, "
        f"{published[level]:.1f} dB with the published forces, "
        f"{identified[level]:.1f} dB with the identified ones"
    )
print(f"mechanisms: {identified['identified_head_force']:.1f} N, not {stand.head.force:g} N")
print(f"motor: {identified['identified_motor_force']:.1f} N, not {stand.motor.force:g} N")
