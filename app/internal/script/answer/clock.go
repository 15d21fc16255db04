package answer

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// clock is what is known of the case's time, against which a result's times are held.
type clock struct {
	// fromSec to toSec is what the channels span.
	fromSec, toSec float64
	// first is the channel of the first declared role that the case has, or else any channel.
	first signal.Channel
}

func clockOf(m *method.Method, in method.Input) clock {
	var channels []signal.Channel
	for _, need := range m.Needs {
		for _, role := range need.Roles {
			channels = append(channels, in.Channels[role]...)
		}
	}
	for _, role := range method.Roles() {
		channels = append(channels, in.Channels[role]...)
	}
	channels = slices.Concat(channels, in.Unassigned)
	if len(channels) == 0 {
		return clock{first: signal.Channel{RateHz: 1}}
	}
	c := clock{fromSec: math.Inf(1), toSec: math.Inf(-1), first: channels[0]}
	for _, channel := range channels {
		c.fromSec = min(c.fromSec, channel.StartSec)
		c.toSec = max(c.toSec, channel.EndSec())
	}
	return c
}

// Span returns the time that an input's channels span, which is what a result's times are held against.
func Span(in method.Input) (fromSec, toSec float64) {
	c := clockOf(&method.Method{}, in)
	return c.fromSec, c.toSec
}

// checkSpan refuses times that cannot be of the case: all outside it, or some far outside.
func (c clock) checkSpan(what string, firstSec, lastSec float64) error {
	const nearSec = 10
	slackSec := 60 + (c.toSec-c.fromSec)/10
	if firstSec >= c.fromSec-slackSec && lastSec <= c.toSec+slackSec && lastSec >= c.fromSec-nearSec && firstSec <= c.toSec+nearSec {
		return nil
	}
	return fmt.Errorf("%s runs from %.6g to %.6g s, and the case from %.6g to %.6g s. "+
		"Times are seconds on the case's clock: start_s + index / rate_hz", what, firstSec, lastSec, c.fromSec, c.toSec)
}

// checkTimes refuses times that are not finite, do not ascend, or cannot be of the case.
func (c clock) checkTimes(what string, timesSec []float64) error {
	if err := checkAscending(what, timesSec); err != nil || len(timesSec) == 0 {
		return err
	}
	return c.checkSpan(what, timesSec[0], timesSec[len(timesSec)-1])
}

func checkAscending(what string, values []float64) error {
	for i, v := range values {
		switch {
		case math.IsNaN(v) || math.IsInf(v, 0):
			return fmt.Errorf("%s must be finite, and value %d of %d is %g", what, i+1, len(values), v)
		case i > 0 && v <= values[i-1]:
			return fmt.Errorf("%s must ascend, and %.9g follows %.9g (value %d of %d)", what, v, values[i-1], i+1, len(values))
		}
	}
	return nil
}

// evenStep returns the step of two or more ascending values, and reports whether each is within a twentieth of
// a step of its place. That allows for times that were rounded, to a sample or in a file.
func evenStep(values []float64) (step float64, isEven bool) {
	step = (values[len(values)-1] - values[0]) / float64(len(values)-1)
	for i, v := range values {
		if !(math.Abs(v-values[0]-float64(i)*step) <= step/20) {
			return step, false
		}
	}
	return step, true
}
