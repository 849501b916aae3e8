"""How many stitches can another clutch, brake and belt win, at a belt load factor of 8?"""

import stitchdyn as sd

machine = sd.example("drive_class1022").replace({"design.max_belt_load_factor": 8})
print(sd.design(machine))
