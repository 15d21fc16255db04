package method

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Input is what a method runs on, all on one time axis.
type Input struct {
	Channels map[Role][]signal.Channel
	// Marks are the compressions that a device recorded, in order of time.
	Marks []signal.Event
}

// First returns the first channel of a role, and reports whether there is one.
func (in Input) First(role Role) (signal.Channel, bool) {
	if len(in.Channels[role]) == 0 {
		return signal.Channel{}, false
	}
	return in.Channels[role][0], true
}

// Same reports whether two inputs are the very same data.
func (in Input) Same(other Input) bool {
	return slices.Equal(in.Marks, other.Marks) && maps.EqualFunc(in.Channels, other.Channels, func(a, b []signal.Channel) bool {
		return slices.EqualFunc(a, b, func(a, b signal.Channel) bool {
			return a.Name == b.Name && a.Unit == b.Unit && Identify(a) == Identify(b)
		})
	})
}

// Identity tells signals apart without looking at their samples, which never change.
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

// LackError says that a method has no channel for one of its needs.
type LackError struct {
	Method *Method
	Need   Need
}

func (e LackError) Error() string {
	return fmt.Sprintf("%s needs a channel with the role %s, and none was recognised", e.Method.Name, e.Need)
}

// Session runs methods, and keeps the stages of the last one for as long as its
// input stays the same. The zero value is ready; it is not for concurrent use.
type Session struct {
	method *Method
	input  Input
	runner Runner
}

// Run runs m. Parameters that values leaves out have their defaults. With an
// error it may also return the part of the result that is sound.
func (s *Session) Run(ctx context.Context, m *Method, in Input, values param.Values, events []signal.Event) (*Result, error) {
	if lacking := m.Lacks(in); len(lacking) > 0 {
		return nil, LackError{m, lacking[0]}
	}
	if s.method != m || !s.input.Same(in) {
		if err := m.checkSize(in); err != nil {
			return nil, err
		}
		*s = Session{m, in, m.Start(in)}
	}
	return s.runner(ctx, m.Params.Complete(values), events)
}
