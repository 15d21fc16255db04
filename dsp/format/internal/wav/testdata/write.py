"""Writes WAV files into the folder that is its argument, with SciPy and with Python's own module."""
import os
import sys
import wave

import numpy as np
import scipy.io.wavfile

os.chdir(sys.argv[1])
scipy.io.wavfile.write("u1.wav", 100, np.array([0, 128, 255], "u1"))
for code in "i2", "i4", "f4", "f8":
    scipy.io.wavfile.write(code + ".wav", 100, np.array([[1, -4], [2, -5], [3, -6]], code))
with wave.open("i3.wav", "wb") as f:
    f.setparams((1, 3, 100, 0, "NONE", ""))
    f.writeframes(b"".join(x.to_bytes(3, "little", signed=True) for x in (-70000, 1, 70000)))
