package figure

import (
	"fmt"
	"strings"

	"github.com/roscope/roscope/dsp/signal"
)

var eventHues = map[string]Hue{
	signal.LabelShock: Orange, signal.LabelROSC: Good, signal.LabelArrest: Rose,
	signal.LabelCPRStart: Blue, signal.LabelCPRStop: Blue, signal.LabelExclude: Muted, signal.LabelKeep: Teal,
}

// HasMeaning reports whether a label is one of the known marks, as shock and rosc are.
func HasMeaning(label string) bool {
	_, has := eventHues[label]
	return has
}

// EventHue returns the colour of the events with that label: Muted, unless it has a meaning.
func EventHue(label string) Hue {
	if HasMeaning(label) {
		return eventHues[label]
	}
	return Muted
}

// EventLabel returns an event's label, with its energy if it has one.
func EventLabel(e signal.Event) string {
	if e.EnergyJ > 0 {
		return fmt.Sprintf("%s %g J", e.Label, e.EnergyJ)
	}
	return e.Label
}

// EventText returns the EventLabel on one line, with the event's rater if it has one.
func EventText(e signal.Event) string {
	text := strings.Join(strings.Fields(EventLabel(e)), " ")
	if e.Rater != "" {
		text += " · " + e.Rater
	}
	return text
}
