"""How much of its speed can a machine use on a short seam?"""

import stitchdyn as sd

machine = sd.example("drive_class1022")
for stitches in (10, 30, 100, 300):
    seam = sd.run(machine.replace({"seam.stitches": stitches})).metrics
    print(
        f"{stitches:3} stitches: brake after {seam['run_time']:.3f} s, "
        f"{seam['productivity_loss']:.0%} of the productivity lost"
    )
