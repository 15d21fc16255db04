package workspace

import (
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
)

// ShowRecording shows the case's channels in place of its method, or the method again. That is no edit.
func (w *Workspace) ShowRecording(show bool) {
	if show != w.Case().ShowRecording {
		c := w.Case().Clone()
		c.ShowRecording = show
		w.setCase(c, ChoicesChanged)
	}
}

// SetTime chooses how times are written. It fails, and changes nothing, if the case has no such time.
func (w *Workspace) SetTime(choice cases.TimeChoice) error {
	_, err := w.Case().TimebaseOf(choice)
	if err == nil && choice != w.Case().Time {
		w.Edit("Change the time axis", func(c *cases.Case) { c.Time = choice })
	}
	return err
}

// HideEvents hides or shows the events of some kinds.
func (w *Workspace) HideEvents(hidden bool, kinds ...string) {
	w.Edit("Hide or show events", func(c *cases.Case) { c.SetHidden(hidden, kinds...) })
}

// Measure adds a measurement of the traces on show to the case. It reads the Outcome,
// which should be UpToDate, and adds nothing and returns false if no trace has a sample there.
func (w *Workspace) Measure(label string, fromSec, toSec float64) bool {
	m := cases.Measurement{Label: label, FromSec: RoundTime(fromSec), ToSec: RoundTime(toSec)}
	for _, pane := range w.Outcome().Panes {
		for _, signal := range pane.Signals() {
			// A sample at the very end counts, as it does in the panes' own readings.
			stats := signal.Slice(m.FromSec, m.ToSec+1e-3/signal.RateHz).Stats()
			reading := cases.Reading{Signal: signal.Name, Unit: signal.Unit, Min: stats.Min, Mean: stats.Mean, Max: stats.Max}
			if reading.Finite() && !slices.Contains(m.Readings, reading) {
				m.Readings = append(m.Readings, reading)
			}
		}
	}
	if len(m.Readings) > 0 {
		w.Edit("Measure", func(c *cases.Case) { c.Measurements = append(slices.Clip(c.Measurements), m) })
	}
	return len(m.Readings) > 0
}

// RenameMeasurement gives measurement i another label.
func (w *Workspace) RenameMeasurement(i int, label string) {
	w.Edit("Rename measurement", func(c *cases.Case) {
		c.Measurements = slices.Clone(c.Measurements)
		c.Measurements[i].Label = label
	})
}

// DeleteMeasurement deletes measurement i.
func (w *Workspace) DeleteMeasurement(i int) {
	w.Edit("Delete measurement", func(c *cases.Case) { c.Measurements = slices.Delete(slices.Clone(c.Measurements), i, i+1) })
}
