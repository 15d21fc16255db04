package method

import (
	"maps"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// Input is what a method runs on, all on one time axis.
type Input struct {
	Channels map[Role][]signal.Channel
	// Unassigned are the case's channels that have no role, such as a monitor's RESP and further ECG leads.
	Unassigned []signal.Channel
	// Marks are the compressions that a device recorded, in order of time.
	Marks []signal.Event
	// CasePaths are the files that the case is known by, if any: its case file, and its first recording.
	CasePaths []string
}

// First returns the first channel of a role, and reports whether there is one.
func (in Input) First(role Role) (signal.Channel, bool) {
	if len(in.Channels[role]) == 0 {
		return signal.Channel{}, false
	}
	return in.Channels[role][0], true
}

// Same reports whether two inputs have equal marks and the same channels in each
// role and without one. Channels are compared by name, unit and Identity, so a copy of the samples
// counts as different. CasePaths are not compared, so saving a case under another name costs no run.
func (in Input) Same(other Input) bool {
	return slices.Equal(in.Marks, other.Marks) && sameChannels(in.Unassigned, other.Unassigned) &&
		maps.EqualFunc(in.Channels, other.Channels, sameChannels)
}

func sameChannels(a, b []signal.Channel) bool {
	return slices.EqualFunc(a, b, func(a, b signal.Channel) bool {
		return a.Name == b.Name && a.Unit == b.Unit && Identify(a) == Identify(b)
	})
}

// Identity tells signals apart by the address and timing of their samples. As
// samples are never written to, equal identities mean equal signals.
type Identity struct {
	first            *float64
	length           int
	rateHz, startSec float64
}

// Identify returns the identity of a channel's signal.
func Identify(c signal.Channel) Identity {
	id := Identity{length: len(c.Samples), rateHz: c.RateHz, startSec: c.StartSec}
	if id.length > 0 {
		id.first = &c.Samples[0]
	}
	return id
}
