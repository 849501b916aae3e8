"""How much earlier may the feed start with each needle, and how fast may it then sew?"""

import math

import stitchdyn as sd

stitch = sd.example("needle_nm90").replace({"stitch.length": "4 mm"})

for size in (75, 90, 120):
    needle = stitch.replace({"needle.size": size})
    deflection = sd.run(needle).metrics["allowable_deflection"]
    metrics = sd.run(needle.replace({"stitch.deflection": deflection})).metrics
    print(
        f"Nm {size}: bent by {deflection * 1e3:.2f} mm, the feed starts "
        f"{math.degrees(metrics['feed_advance_angle']):.0f} degrees earlier, "
        f"up to {metrics['max_speed'] * 60 / math.tau:.0f} rpm"
    )
