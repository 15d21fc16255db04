package catalog

import (
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog/internal/detector"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// What a detector from elsewhere shares with the built-in ones, so that they can be pinned against each other.
const (
	// RatePaneID is the pane of the pulse rate, IndicatorPaneID that of the states.
	RatePaneID      = "spectrogram"
	IndicatorPaneID = "indicator"
	// SecondsTable has a row for each state.
	SecondsTable = "seconds"
)

// DetectionResult returns the panes, table, measures and status that the built-in detectors give, for a
// detection that has only states, rates on the same grid and perhaps a Cause. The rates are drawn on
// the spectra, which may be nil.
func DetectionResult(d *method.Detection, spectra *figure.Spectra) *method.Result {
	var extra []func() table.Column
	if d.Cause != nil {
		extra = append(extra, func() table.Column { return table.OfTexts("reason", table.Times(d.State).Numbers, d.Cause) })
	}
	noBaseline := signal.Channel{Samples: numbers.Missing(len(d.State.Samples))}
	isOfCompressions := func(m method.Measure) bool { return strings.HasPrefix(m.Key, "compression") }
	return &method.Result{
		Detection: d,
		Panes: method.PaneFuncs{
			RatePaneID:      func() figure.Pane { return panes.PulseRate(spectra, d.RatePerMin) },
			IndicatorPaneID: func() figure.Pane { return detector.IndicatorPane(d.State) },
		},
		Tables:   method.TableFuncs{SecondsTable: detector.Tables(d, noBaseline, extra...)[SecondsTable]},
		Measures: slices.DeleteFunc(detector.Measures(d), isOfCompressions),
		Status:   func(sec float64) method.Status { return detector.Status(d, sec) },
	}
}
