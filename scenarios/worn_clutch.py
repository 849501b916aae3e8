"""As the clutch and the brake wear, how far does the length of a timed seam scatter?"""

import stitchdyn as sd

machine = sd.example("drive_class1022")
wear = {
    "clutch.torque": "uniform:3.5 N*m:5 N*m",
    "brake.torque": "uniform:4 N*m:6 N*m",
    "machine.friction": "+-20%",
}
seams = sd.sweep(machine, wear, samples=500, seed=1)

shortest, longest = seams["stitches"].quantile([0.05, 0.95])
print(f"Nine seams in ten have from {shortest:.1f} to {longest:.1f} stitches.")
print("Correlation of the seam's length with each key:")
print(seams[list(wear)].corrwith(seams["stitches"]).round(2).to_string())
