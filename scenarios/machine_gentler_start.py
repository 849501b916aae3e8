"""Does a softer clutch calm the stand, or only keep it longer in resonance on the way up?"""

import stitchdyn as sd

machine = sd.example("machine_class1022")
table = sd.sweep(machine, {"drive.clutch.torque": ["2 N*m", "3.5 N*m", "5 N*m", "8 N*m"]})
print(table[["drive.clutch.torque", "stitches", "head_peak_displacement", "floor_peak_force"]])
