package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/dsp/signal"
)

// zeroEvent returns the event that LABEL or LABEL#N names.
func (c Case) zeroEvent(zero string) (cases.Event, error) {
	choice := cases.ParseTimeZero(zero)
	found := cases.Labelled(c.events, choice.Label)
	switch {
	case len(found) == 0:
		return cases.Event{}, fmt.Errorf("it has no event %q to count from", choice.Label)
	case choice.Number < 1 || choice.Number > len(found):
		return cases.Event{}, fmt.Errorf("it has no event %q number %d to count from, only %d",
			choice.Label, choice.Number, len(found))
	}
	return found[choice.Number-1], nil
}

// TimeFrom returns the choice that writes a case's times from the event which a summary takes for a zero.
func TimeFrom(c *cases.Case, zero string) (cases.TimeChoice, error) {
	e, err := Case{events: c.Events}.zeroEvent(zero)
	if err != nil {
		return cases.TimeChoice{}, err
	}
	return c.TimeFromEvent(slices.IndexFunc(c.Events, func(o cases.Event) bool {
		return o.Label == e.Label && o.TimeSec == e.TimeSec
	})), nil
}

// DefaultZero returns cpr-start if more than half of the cases that were measured have that mark, and
// else "". So one forgotten mark costs that case, and not the alignment of all. A device's guess does
// not count, as a device also logs one when it is moved.
func DefaultZero(all []Case) string {
	measured, marked := 0, 0
	for _, c := range all {
		if c.Err != nil {
			continue
		}
		measured++
		if e, err := c.zeroEvent(signal.LabelCPRStart); err == nil && !e.IsGuess() {
			marked++
		}
	}
	if 2*marked > measured {
		return signal.LabelCPRStart
	}
	return ""
}

// Label is a label of events, with the number of cases that have it.
type Label struct {
	Text  string
	Cases int
}

// Labels returns what Options.Zero may be: the labels of the cases' events, first those that most cases have.
func Labels(all []Case) []Label {
	texts := map[string]bool{}
	samples := make([][]cases.Event, len(all)) // one event of each label, as a device logs hundreds alike
	for i, c := range all {
		seen := map[string]bool{}
		for _, e := range c.events {
			if !seen[e.Label] {
				samples[i] = append(samples[i], e)
			}
			seen[e.Label], texts[e.Label] = true, true
		}
	}
	delete(texts, "")
	var labels []Label
	for text := range texts {
		label := Label{Text: text}
		for _, events := range samples {
			label.Cases += min(1, len(cases.Labelled(events, text)))
		}
		labels = append(labels, label)
	}
	slices.SortFunc(labels, func(a, b Label) int { return cmp.Or(b.Cases-a.Cases, strings.Compare(a.Text, b.Text)) })
	return labels
}
