// Package signal is the data model that readers, methods and viewers share:
// a Recording made of Channels and Events on one time axis.
//
// Values are treated as immutable once made. Methods that return a Channel or
// a Recording may share samples with their receiver.
package signal

import (
	"math"
	"time"
)

// Origin says whether the data were measured.
type Origin string

// The origins of a recording.
const (
	Recorded  Origin = ""
	Simulated Origin = "simulated"
	Mixture   Origin = "mixture" // a recording with another signal added to it
)

// Recording is the content of one file, or of several put on one clock.
type Recording struct {
	// Start is the wall-clock time at 0 s, or the zero Time if none is stated.
	// A clock without a time zone is held as UTC.
	Start    time.Time
	Origin   Origin
	Channels []Channel
	// Events are in order of time.
	Events []Event
	// Warnings tell what a reader repaired, guessed or left out.
	Warnings []string
}

// Span returns the times at which the first channel or event begins and the
// last one ends. Both are 0 for an empty recording.
func (r *Recording) Span() (fromSec, toSec float64) {
	fromSec, toSec = math.Inf(1), math.Inf(-1)
	for _, c := range r.Channels {
		if len(c.Samples) > 0 {
			fromSec, toSec = min(fromSec, c.StartSec), max(toSec, c.EndSec())
		}
	}
	for _, e := range r.Events {
		fromSec, toSec = min(fromSec, e.TimeSec), max(toSec, e.TimeSec+e.DurationSec)
	}
	if fromSec > toSec {
		return 0, 0
	}
	return fromSec, toSec
}

// Slice returns the part from fromSec up to but excluding toSec, with times
// unchanged. An interval event that crosses an edge is cut there.
func (r *Recording) Slice(fromSec, toSec float64) *Recording {
	part := &Recording{Start: r.Start, Origin: r.Origin, Warnings: r.Warnings}
	for _, c := range r.Channels {
		part.Channels = append(part.Channels, c.Slice(fromSec, toSec))
	}
	for _, e := range r.Events {
		end := e.TimeSec + e.DurationSec
		if e.TimeSec >= toSec || (e.TimeSec < fromSec && end <= fromSec) {
			continue
		}
		if e.TimeSec < fromSec || end > toSec {
			e.TimeSec = max(e.TimeSec, fromSec)
			e.DurationSec = min(end, toSec) - e.TimeSec
		}
		part.Events = append(part.Events, e)
	}
	return part
}
