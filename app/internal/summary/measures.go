package summary

import (
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
)

// Measure is a column of a summary. Its Value means nothing.
type Measure struct {
	method.Measure
	// Method names the method that gives it, or is PulseDetector.
	Method string
}

// PulseDetector stands for whichever detector a case has.
const PulseDetector = "pulse detector"

// Title returns the label with the unit, as in "Compression rate (/min)".
func (m Measure) Title() string {
	if m.Unit == "" {
		return m.Label
	}
	return m.Label + " (" + m.Unit + ")"
}

// IsUsableShare reports whether the measure tells how much of an interval could be measured.
func (m Measure) IsUsableShare() bool { return strings.HasSuffix(m.Key, "usable_percent") }

// Measures returns all that a summary has, in the order of its columns.
func Measures() []Measure {
	var all []Measure
	for _, m := range measuringMethods() {
		for _, measure := range m.IntervalMeasures {
			all = append(all, Measure{Measure: measure, Method: m.Name})
		}
	}
	for _, measure := range method.PulseMeasures {
		all = append(all, Measure{Measure: measure, Method: PulseDetector})
	}
	return all
}

// measuringMethods returns the built-in methods that measure intervals, without the pulse detectors.
func measuringMethods() []*method.Method {
	return slices.DeleteFunc(catalog.All(), func(m *method.Method) bool { return len(m.IntervalMeasures) == 0 || m.DetectsPulse() })
}
