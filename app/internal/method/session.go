package method

import (
	"context"
	"fmt"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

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

// Run runs m. Parameters that values leaves out have their defaults. An input
// that does not meet m's needs gives a LackError, and one too large for memory is
// refused. With an error Run may also return the part of the result that is sound.
func (s *Session) Run(ctx context.Context, m *Method, in Input, values param.Values, events []signal.Event) (*Result, error) {
	if lacking := m.Lacks(in); len(lacking) > 0 {
		return nil, LackError{Method: m, Need: lacking[0]}
	}
	if s.method != m || !s.input.Same(in) {
		if err := m.checkSize(in); err != nil {
			return nil, err
		}
		*s = Session{method: m, input: in, runner: m.Start(in)}
	}
	return s.runner(ctx, m.Params.Complete(values), events)
}
