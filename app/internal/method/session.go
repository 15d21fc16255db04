package method

import (
	"context"
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Session runs methods, and keeps the stages of the last one for as long as its
// input stays the same. The zero value is ready; it is not for concurrent use.
type Session struct {
	method *Method
	// given is the input as it came, and input is that with any role that the session gave.
	given, input Input
	// warnings are about that role.
	warnings []string
	gaps     []channelGaps
	// runner works on the input with the bridges.
	bridges *bridges
	runner  Runner
}

// Run runs m. Parameters that values leaves out have their defaults. An input
// that does not meet m's needs gives a LackError, and one too large for memory is
// refused. With an error Run may also return the part of the result that is sound.
//
// If m has the parameter of WithBridging, it is given its channels without their
// short gaps, and the result warns of that.
func (s *Session) Run(ctx context.Context, m *Method, in Input, values param.Values, events []signal.Event) (*Result, error) {
	if m.Unready != nil {
		return nil, m.Unready
	}
	if s.method != m || !s.given.Same(in) {
		input, warnings := m.WithOnlyChannel(in)
		if lacking := m.unmet(input); len(lacking) > 0 {
			return nil, m.lackError(lacking[0], input)
		}
		if err := m.checkSize(input); err != nil {
			return nil, err
		}
		*s = Session{method: m, given: in, input: input, warnings: warnings, gaps: m.findGaps(input)}
	}
	values = m.Params.Complete(values)
	if longestSec := values[bridgeSpec.Name]; s.runner == nil || !s.bridges.serve(longestSec) {
		s.bridges = newBridges(s.input, s.gaps, longestSec)
		s.runner = m.Start(s.bridges.input)
	}
	result, err := s.runner(ctx, values, events)
	if _, bridging := values[bridgeSpec.Name]; bridging && result != nil && len(s.gaps) == 0 {
		noted := *result
		noted.Unused = param.Unused{bridgeSpec.Name: "the channels have no gap of a second or less"}
		maps.Copy(noted.Unused, result.Unused)
		result = &noted
	}
	if warnings := slices.Concat(s.warnings, s.bridges.warnings); result != nil && len(warnings) > 0 {
		told := *result
		told.Warnings = slices.Concat(warnings, result.Warnings)
		told.Panes = s.bridges.showingGaps(m, result.Panes)
		return &told, err
	}
	return result, err
}
