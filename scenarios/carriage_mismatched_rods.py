"""How closely must the two rods match, before one side carries twice its share?"""

import stitchdyn as sd

mismatches = ["0 mm", "0.25 mm", "0.5 mm", "1 mm", "1.5 mm"]
table = sd.sweep(sd.example("carriage_nsh6"), {"linkage.mismatch": mismatches})
table["overload"] = 2 * table["side_force_left"] / table["peak_force_elastic"]
print(table[["linkage.mismatch", "side_force_left", "side_force_right", "overload"]].to_string())
