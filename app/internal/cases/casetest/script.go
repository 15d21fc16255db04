package casetest

import (
	"os"
	"testing"
)

// Detector returns the text of a Python script that sees a pulse from second start on, whatever the signals
// hold. The statement runs first in each run. Loading the script leaves a mark, which HasRun finds.
func Detector(sliders, statement string) string {
	return `import numpy as np
from roscope import Result, method, slider

open(__file__ + ".ran", "w").close()

@method(roles=["ppg"], ` + sliders + `)
def run(case, start, **others):
    ` + statement + `
    t = np.arange(1.0, 180.0)
    return Result(time_s=t, state=t >= start, pulse_rate_per_min=np.where(t >= start, 140.0, np.nan))
`
}

// HasRun reports whether the Detector at path has been loaded since HasRun was last called.
func HasRun(tb testing.TB, path string) bool {
	tb.Helper()
	return os.Remove(path+".ran") == nil
}
