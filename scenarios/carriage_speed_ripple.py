"""How unevenly does a motor turn the carriage's camshaft, and does a flywheel on the motor help?"""

import stitchdyn as sd

package = sd.export(sd.example("carriage_nsh6"), "carriage.ssp")  # two FMUs, coupled both ways

for inertia in ["0.01 kg*m^2", "0.05 kg*m^2", "0.25 kg*m^2"]:
    signals = sd.simulate(package, {"drive.drive_motor_inertia": inertia})
    speed = signals["carriage.camshaft_speed"].tail(len(signals) // 2)
    print(f"{inertia}: the speed ripples by {(speed.max() - speed.min()) / speed.mean():.1%}")
