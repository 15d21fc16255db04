package summary

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

// interval is a part of a case, on the case's clock.
type interval struct {
	spans.Span
	// name is that of a cycle or a marked interval. Number counts the steps of time from the zero, or the cycles.
	name   string
	number int
}

// maxIntervals bounds the rows of one case: a day by the second.
const maxIntervals = 100_000

// intervalsInRange returns those of the intervals that the options' Range keeps: at least one, or an error.
func (c Case) intervalsInRange(o Options, zeroSec float64) ([]interval, error) {
	all, err := c.intervals(o, zeroSec)
	if err != nil || !o.HasRange() {
		return all, err
	}
	all = slices.DeleteFunc(all, func(v interval) bool {
		const perSec = 1e6 // rounds off what adding and taking away the zero has left
		middleSec := math.Round(((v.FromSec+v.ToSec)/2-zeroSec)*perSec) / perSec
		return middleSec < o.Range.FromSec || middleSec >= o.Range.ToSec
	})
	if len(all) == 0 {
		return nil, errors.New("it has no interval in the range " + o.DescribeRange())
	}
	return all, nil
}

// intervals divides the case as the options say. There is at least one interval, or an error that says why not.
func (c Case) intervals(o Options, zeroSec float64) ([]interval, error) {
	switch o.By {
	case ByCycle:
		return c.cycles()
	case ByMark:
		return c.markedIntervals()
	}
	return c.steps(o.EverySec, zeroSec)
}

// steps returns the intervals of everySec that cover the case, with an edge at zeroSec. The first
// and the last keep their whole length, so that they match other cases'. One is left out if the case only grazes it.
func (c Case) steps(everySec, zeroSec float64) ([]interval, error) {
	grazeSec := min(1, everySec/10, (c.toSec-c.fromSec)/4)
	first := math.Floor((c.fromSec + grazeSec - zeroSec) / everySec)
	end := math.Ceil((c.toSec - grazeSec - zeroSec) / everySec)
	switch {
	case !(end > first):
		return nil, errors.New("it has no samples")
	case end-first > maxIntervals:
		return nil, fmt.Errorf("it would have %.0f intervals of %g s, and %d is the most", end-first, everySec, maxIntervals)
	}
	var all []interval
	for k := int(first); k < int(end); k++ {
		step := spans.Span{FromSec: zeroSec + float64(k)*everySec, ToSec: zeroSec + float64(k+1)*everySec}
		all = append(all, interval{Span: step, number: k})
	}
	return all, nil
}

// markedIntervals returns the events that have a duration, other than those that steer a method.
// The second with a label is named LABEL#2.
func (c Case) markedIntervals() ([]interval, error) {
	var all []interval
	counts := map[string]int{}
	for _, e := range c.events {
		if !(e.DurationSec > 0) || e.Is(signal.LabelExclude) || e.Is(signal.LabelKeep) {
			continue
		}
		name := e.Label
		if name == "" {
			name = "unnamed"
		}
		lower := strings.ToLower(name)
		counts[lower]++
		if counts[lower] > 1 {
			name += "#" + strconv.Itoa(counts[lower])
		}
		all = append(all, interval{Span: spans.Span{FromSec: e.TimeSec, ToSec: e.TimeSec + e.DurationSec}, name: name})
	}
	if len(all) == 0 {
		return nil, errors.New("it has no marked interval: no event with a duration, other than exclude and keep")
	}
	return all, nil
}
