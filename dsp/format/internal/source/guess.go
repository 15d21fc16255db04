package source

import "github.com/roscope/roscope/dsp/signal"

// DeviceEvent returns an entry of a device's log as a reader must hand it on: a start
// or stop of CPR has signal.RaterDevice, so that it is not taken for a person's mark.
func DeviceEvent(e signal.Event) signal.Event {
	if e.Is(signal.LabelCPRStart) || e.Is(signal.LabelCPRStop) {
		e.Rater = signal.RaterDevice
	}
	return e
}
