"""Which spring that fits the KO-2's barrel, and does not break, gives the softest start?"""

import stitchdyn as sd

machine = sd.example("softstart_ko2_motor_curve").replace({"design.max_width": "60 mm"})
better = sd.design(machine)
print(better)
print(f"The peak is {better.metrics['peak_reduction']:.2f} times lower than with no spring.")
