"""What steadies the carriage's camshaft: a flywheel on the motor, or a stiffer transmission?"""

import stitchdyn as sd

package = sd.export(sd.example("carriage_nsh6"), "carriage.ssp")  # two FMUs, coupled both ways
options = {
    "As it is": {},
    "With a flywheel": {"drive.drive_motor_inertia": "0.05 kg*m^2"},
    "Four times as stiff": {"drive.drive_stiffness": "20 kN*m/rad"},
}

for option, parameters in options.items():
    signals = sd.simulate(package, parameters)
    speed = signals["carriage.camshaft_speed"].tail(len(signals) // 2)
    print(f"{option}: the speed ripples by {(speed.max() - speed.min()) / speed.mean():.1%}")
