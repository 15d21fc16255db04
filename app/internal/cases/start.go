package cases

import (
	"math"

	"github.com/roscope/roscope/dsp/signal"
)

// CPRStartSec returns when CPR is first known to go on from fromSec up to toSec, and reports
// whether it is. A run of a device's compression marks counts most, since a device may also log
// a cpr-start when it is moved. Then comes a cpr-start, and then a shock.
func (c *Case) CPRStartSec(fromSec, toSec float64) (sec float64, known bool) {
	const runLength, runSec = 20, 20
	within := func(sec float64) bool { return sec >= fromSec && sec < toSec }
	sec = math.Inf(1)
	for _, s := range c.Sources {
		marks := s.Marks()
		for i := 0; i+runLength < len(marks); i++ {
			if within(marks[i].TimeSec) && marks[i+runLength].TimeSec-marks[i].TimeSec <= runSec {
				sec = min(sec, marks[i].TimeSec)
				break
			}
		}
	}
	if !math.IsInf(sec, 1) {
		return sec, true
	}
	for _, label := range []string{signal.LabelCPRStart, signal.LabelShock} {
		for _, e := range c.Events {
			if e.Is(label) && within(e.TimeSec) {
				return e.TimeSec, true
			}
		}
	}
	return 0, false
}
