"""Does Drapak's spiral spring soften the start of a KO-2 knitting machine?"""

import stitchdyn as sd

paper = sd.run(sd.example("softstart_ko2")).metrics
print(f"Peak by his algorithm:     {paper['peak_torque_published']:.1f} N*m")
print(f"Peak of his model:         {paper['peak_torque']:.1f} N*m")

real = sd.run(sd.example("softstart_ko2_motor_curve"))
print(f"Peak with a real motor:    {real.metrics['peak_torque']:.1f} N*m")
print(f"The same with no spring:   {real.metrics['peak_torque_without_spring']:.1f} N*m")
print("Checks that it fails:     ", *(check.name for check in real.checks if not check.passed))
