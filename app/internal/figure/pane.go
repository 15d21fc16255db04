// Package figure describes what is to be drawn, and in which colours, without
// drawing it. The methods make figures; the window and the reports draw them.
package figure

import "github.com/roscope/roscope/dsp/signal"

// Pane is a strip of signals on the shared time axis.
type Pane struct {
	Title string
	// Note is a few words under the title, or in place of the signals if there are none.
	Note string
	Hue  Hue
	Unit string
	// Spectra, if not nil, fills the pane with a spectrogram. The pane's unit is
	// then /min, and the layers lie on top of it.
	Spectra *Spectra
	// Layers are drawn in order. The first that is not Behind is the pane's own
	// signal: its value is read at the cursor.
	Layers []Layer
	// Low and High fix the vertical range; it follows the signals if they are equal.
	Low, High float64
}

// Kind is how a layer is drawn.
type Kind int

// The kinds of layer, with the fields that each reads.
const (
	// Line joins the samples of Signal.
	Line Kind = iota
	// Dots marks each sample of Signal that is not missing.
	Dots
	// States colours the pane by Signal, whose samples are indices into Indicator.
	States
	// Marks puts a tick at the foot of the pane at each of TimesSec.
	Marks
	// Bars rise from 0 to Values at TimesSec.
	Bars
	// Level is a dotted line at Low, labelled with Name.
	Level
	// Band shades from Low to High.
	Band
	// Points puts a dot at each of Values, at TimesSec. No value may be missing.
	Points
	// Shades tints the pane's whole height from each of TimesSec to the time in Values. They do not overlap.
	Shades
)

// Layer is one thing drawn in a pane.
type Layer struct {
	Kind Kind
	// Name, if set, stands in the pane's legend.
	Name string
	Hue  Hue
	// Behind marks a layer that is there for comparison: a pinned result or the truth.
	Behind bool
	// Overlaid marks a Line that the user has added to the pane. With OwnScale it is in
	// another unit than the pane's, and is stretched over the pane's height by itself.
	Overlaid, OwnScale bool
	Signal             signal.Channel
	// TimesSec ascend.
	TimesSec, Values []float64
	Low, High        float64
}

// Trace returns a pane that shows one channel as a line.
func Trace(c signal.Channel, hue Hue) Pane {
	return Pane{Title: c.Name, Hue: hue, Unit: c.Unit, Layers: []Layer{{Kind: Line, Hue: hue, Signal: c}}}
}

// Signal returns the pane's own signal, and reports whether it has one. It has
// the pane's title as its name or, on a spectrogram, the name of its layer.
func (p Pane) Signal() (signal.Channel, bool) {
	for _, layer := range p.Layers {
		if !layer.Behind && layer.Signal.RateHz > 0 {
			c := layer.Signal
			c.Name = p.Title
			if p.Spectra != nil {
				c.Name = layer.Name
			}
			return c, true
		}
	}
	return signal.Channel{}, false
}

// Spectra is a spectrogram whose columns are computed when asked for. It never changes,
// so a drawing of it may be kept under its address.
type Spectra struct {
	// Column i is centred on StartSec + i·StepSec.
	StartSec, StepSec float64
	Columns           int
	// Bin i is at i·StepPerMin.
	StepPerMin float64
	Bins       int
	// NewWorker returns a function, for one goroutine, that fills density with
	// the lowest bins of a column, or with NaN where there is no spectrum.
	NewWorker func() func(column int, density []float64)
	// Reference, if above 0, is the density that is drawn as 0 dB, so that several spectrograms
	// can have one colour scale. Otherwise each takes it from its own peaks.
	Reference float64
}

// State is how one value of the indicator looks. Each differs from the others
// in more than colour: the first is a low bar, and the rest are full, hatched or both.
type State struct {
	Name         string
	Hue          Hue
	Low, Hatched bool
}

// Indicator returns the states of the indicator of cardiogenic output, from 0 to 3.
func Indicator() []State {
	return []State{
		{Name: "no pulse", Hue: Bad, Low: true},
		{Name: "baseline drop", Hue: Caution, Low: true, Hatched: true},
		{Name: "pulse", Hue: Good},
		{Name: "pulse and drop", Hue: Good, Hatched: true},
	}
}
