package edf

import (
	"fmt"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// triggers returns an event for each stretch in which a BDF's Status signal holds
// one trigger code other than 0. The code is the low 16 bits; the high 8 tell the
// amplifier's state.
func (e *file) triggers(onsets []float64) (events []signal.Event) {
	const bdfBytes = 3
	for _, t := range e.tracks {
		if e.sampleBytes != bdfBytes || t.label != "Status" {
			continue
		}
		held, stepSec := uint16(0), e.recordSec/float64(t.samples)
		for record, onsetSec := range onsets {
			stored := e.stored(t, record)
			for i := range len(stored) / bdfBytes {
				code := uint16(stored[bdfBytes*i]) | uint16(stored[bdfBytes*i+1])<<8
				sec := onsetSec + float64(i)*stepSec
				if code != 0 && code != held {
					events = append(events, signal.Event{TimeSec: onTick(sec), Label: fmt.Sprint("trigger ", code)})
				}
				if held = code; code != 0 {
					last := &events[len(events)-1]
					last.DurationSec = onTick(sec + stepSec - last.TimeSec)
				}
			}
			if len(events) > source.MaxEvents/2 {
				e.warnings.Add("Status changes too often to hold triggers, and is only shown as a channel")
				return nil
			}
		}
	}
	return events
}
