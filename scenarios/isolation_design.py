"""Can other pads bring the head down to 90 dB, and if not, what can?"""

import stitchdyn as sd

stand = sd.example("isolation_damped").replace({"design.target_head_level": "90 dB"})
print(sd.design(stand))
