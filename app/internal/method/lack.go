package method

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// LackError says that a method has no channel for one of its needs.
type LackError struct {
	Method *Method
	Need   Need
	// reason, if not empty, says why a channel that might meet the need was passed over.
	reason string
}

func (e LackError) Error() string {
	if e.reason != "" {
		return fmt.Sprintf("%s needs a channel with the role %s, and %s", e.Method.Name, e.Need, e.reason)
	}
	return fmt.Sprintf("%s needs a channel with the role %s, and none was recognised", e.Method.Name, e.Need)
}

func (m *Method) lackError(need Need, in Input) LackError {
	err := LackError{Method: m, Need: need}
	_, isOnly := m.onlyChannel(in)
	for _, c := range in.Unassigned {
		switch {
		case !isOnly && !slices.Contains(need.Roles, SuggestedRole(c)):
		case !Varies(c.Samples):
			err.reason = fmt.Sprintf("%q is empty or constant", c.Name)
		case c.RateHz < MinWaveformHz:
			err.reason = fmt.Sprintf("%q is too slow: it has %.3g Hz, and a waveform needs %d Hz or more",
				c.Name, c.RateHz, MinWaveformHz)
			return err
		}
	}
	return err
}

// Lacks returns the needs that the input does not meet, optional ones aside. The only channel
// of an input meets a method's only need, unless its name or unit says that it is something else.
func (m *Method) Lacks(in Input) []Need {
	in, _ = m.WithOnlyChannel(in)
	return m.unmet(in)
}

func (m *Method) unmet(in Input) []Need {
	var lacking []Need
	for _, need := range m.Needs {
		if !need.Optional && !need.metBy(in) {
			lacking = append(lacking, need)
		}
	}
	return lacking
}

// onlyChannel returns the input's only channel, and reports whether that is anonymous and m lacks one thing.
func (m *Method) onlyChannel(in Input) (signal.Channel, bool) {
	if len(in.Unassigned) != 1 || len(in.Channels) > 0 || len(m.unmet(in)) != 1 {
		return signal.Channel{}, false
	}
	return in.Unassigned[0], isAnonymous(in.Unassigned[0])
}

// WithOnlyChannel returns the input with its only channel in the role that m lacks, and a warning
// that says so. Any other input is returned as it is.
func (m *Method) WithOnlyChannel(in Input) (Input, []string) {
	c, isOnly := m.onlyChannel(in)
	if !isOnly || !isWaveform(c) {
		return in, nil
	}
	role := m.unmet(in)[0].Roles[0]
	in.Channels, in.Unassigned = map[Role][]signal.Channel{role: {c}}, nil
	return in, []string{fmt.Sprintf("%q is the only channel, and is taken to have the role %s.", c.Name, role)}
}
