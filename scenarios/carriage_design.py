"""Which angles, laws and springs load the carriage's linkage least, over the whole cycle?"""

import stitchdyn as sd

print(sd.design(sd.example("carriage_nsh6")))
