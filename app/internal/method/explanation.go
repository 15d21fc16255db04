package method

import (
	"fmt"
	"math"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
)

// Explanation tells how one answer came about.
type Explanation struct {
	// TimeSec is the answer's own time, and FromSec to ToSec the signal that it sums up.
	TimeSec, FromSec, ToSec float64
	// Sentence is the answer and its chief reason.
	Sentence string
	// Chart, if not nil, shows the evidence.
	Chart    *figure.Chart
	Tests    []Test
	Sections []Section
}

// Test is a condition with its value and threshold in words.
type Test struct {
	Text    string
	Verdict Verdict
}

// Verdict is the outcome of a test.
type Verdict int

// The verdicts. A test is Skipped if it does not apply or was not reached.
const (
	Skipped Verdict = iota
	Passed
	Failed
)

var verdictWords = [...]string{Skipped: "–", Passed: "yes", Failed: "no"}

// PassedIf returns the verdict of a test that was taken: Passed or Failed.
func PassedIf(passed bool) Verdict {
	if passed {
		return Passed
	}
	return Failed
}

// Section is further detail of an explanation.
type Section struct {
	Title string
	Lines []string
}

// String returns all but the chart as lines of text.
func (e Explanation) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "At %s (%g s)", figure.Clock(e.TimeSec, 0), math.Round(1000*e.TimeSec)/1000)
	if e.ToSec > e.FromSec {
		fmt.Fprintf(&text, ", from the signal at %.2f to %.2f s", e.FromSec, e.ToSec)
	}
	fmt.Fprintf(&text, "\n\n%s\n", e.Sentence)
	for i, test := range e.Tests {
		if i == 0 {
			text.WriteString("\nTests\n")
		}
		fmt.Fprintf(&text, "  %-4s %s\n", verdictWords[test.Verdict], test.Text)
	}
	for _, section := range e.Sections {
		fmt.Fprintf(&text, "\n%s\n  %s\n", section.Title, strings.Join(section.Lines, "\n  "))
	}
	return text.String()
}
