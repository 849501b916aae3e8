"""How much seam does a softer clutch cost, and what does it save the belt?"""

import stitchdyn as sd

machine = sd.example("drive_class1022")
table = sd.sweep(machine, {"clutch.torque": ["3 N*m", "4 N*m", "5 N*m"]})
print(table[["clutch.torque", "stitches_lost_start", "belt_load_factor"]])
