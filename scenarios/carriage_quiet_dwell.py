"""Which law of descent leaves the carriage stillest while the needles sew, and at what torque?"""

import stitchdyn as sd

laws = ["harmonic", "modified-sine", "modified-trapezoid", "cycloidal", "polynomial-4567"]
table = sd.sweep(sd.example("carriage_nsh6"), {"phase.descent.law": laws})
print(table[["phase.descent.law", "ringing_sewing", "peak_torque", "cam_base_radius"]].to_string())
