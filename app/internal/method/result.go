package method

import (
	"context"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// Result is one run of a method. It never changes, and its functions may be
// called from any goroutine. They do their work when called, so that what is not
// looked at costs nothing.
type Result struct {
	// Panes gives the content of the declared panes by ID. A pane without a
	// title takes the declared one. A pane that has no entry is left out.
	Panes PaneFuncs
	// Tables has an entry for each declared table.
	Tables TableFuncs
	// MorePanes and MoreTables declare those that are known only after the run, as a script's are.
	// The panes stand where the method declares MorePanesID. Such a method may also lack a declared table.
	MorePanes  []PaneSpec
	MoreTables []string
	// Measures sum up the run, in the window, the report and analyze --json.
	Measures []Measure
	// Between, if not nil, gives by key the method's IntervalMeasures from fromSec up to but excluding
	// toSec. A measure that cannot be had there is NaN or has no entry. A summary keeps it after the
	// case is closed, so it must hold on to no samples.
	Between func(fromSec, toSec float64) map[string]float64
	Charts  []Chart
	// Warnings are whole sentences for the user.
	Warnings []string
	// Unused has the parameters that cannot change the measures or the answer, because of another
	// parameter's value or of the input. The window dims their sliders. It may be nil.
	Unused param.Unused
	// Status, which a built-in method must give, is the answer at a time, in a few words. It must be
	// quick, as it is called whenever the cursor moves.
	Status func(sec float64) Status
	// Explain, if not nil, tells how the answer at a time came about.
	Explain func(sec float64) Explanation
	// Detection is set by the methods that detect a pulse, and is what is scored.
	Detection *Detection
}

// PaneFuncs holds, by pane ID, the functions that make the panes.
type PaneFuncs map[string]func() figure.Pane

// TableFuncs holds, by name, the functions that make the tables.
type TableFuncs map[string]func() table.Table

// Measure is one figure of a run. Its value is NaN if it could not be had.
type Measure struct {
	// Key is its name in JSON, and ends in the unit, as in rate_per_min.
	Key string
	// Label is its name for people. Unit may be empty.
	Label, Unit string
	Value       float64
	// Decimals is how many digits Text writes after the point.
	Decimals int
	// Help defines one of a method's IntervalMeasures in a sentence.
	Help string
}

// Text returns the value with its unit.
func (m Measure) Text() string { return figure.Quantity(figure.Fixed(m.Value, m.Decimals), m.Unit) }

// Chart is a plot that a result offers.
type Chart struct {
	ID, Title string
	// Caption says in a sentence or two how to read it.
	Caption string
	// AtCursor says that it depends on the time passed to Make.
	AtCursor bool
	// Make computes the chart, or says why there is none.
	Make func(ctx context.Context, cursorSec float64) (figure.Chart, error)
}

// Status is a short answer and the hue of its meaning: Good, Caution, Bad or Muted.
type Status struct {
	Text string
	Hue  figure.Hue
}

// Detection is the output of a pulse detector.
type Detection struct {
	// State (0 to 3) and RatePerMin have a sample at the end of each window, NaN
	// where there is none. WindowSec is the window's length.
	State, RatePerMin signal.Channel
	WindowSec         float64
	Compressions      []compression.Compression
	// Filtered and Clean are the PPG before and after cancelling, and Envelope,
	// on the same grid, is above 0 during compressions. Each returns the same
	// signal every time, which it may compute at the first.
	Filtered, Clean, Envelope func() signal.Channel
	// Cause, if not nil, names the test that decided the window that ends at sec. It is a few words
	// without numbers, so that windows can be counted by cause.
	Cause func(sec float64) string
}
