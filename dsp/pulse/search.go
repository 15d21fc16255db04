package pulse

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/signal"
)

// search is the stage that turns spectra into pulse rates (section II-F). It
// keeps its inputs, so that any window's decision can be replayed.
type search struct {
	spectra []Spectrum
	cycles  *cycles
	rows    rows
	params  SearchParams

	decisions []Decision
	rate      signal.Channel
}

func searchAll(spectra []Spectrum, c *cycles, r rows, p SearchParams) *search {
	s := &search{spectra: spectra, cycles: c, rows: r, params: p, decisions: make([]Decision, r.count), rate: r.channel("/min")}
	var scratch Explanation
	for row := range s.decisions {
		s.decisions[row] = s.decide(row, &scratch)
		if s.decisions[row].Outcome == Identified {
			s.rate.Samples[row] = s.decisions[row].TentativePerMin
		}
	}
	return s
}

// Explanation is the record that the search keeps while it decides one window.
type Explanation struct {
	// FromSec and ToSec are the times of the window's first and last sample.
	FromSec, ToSec float64
	// CompressionsPerMin holds the rate of each compression in the window.
	CompressionsPerMin []float64
	// PreviousPerMin is the tentative rate of the window before, or NaN.
	PreviousPerMin float64
	// Peaks is {fpks}, the peaks that were not left out, the largest first. It
	// is empty if a signal-presence test failed.
	Peaks []Peak
	// Families holds the candidates of every iteration, in order.
	Families []Family
	// TookDifference says that the winner gave way to its difference frequency.
	TookDifference bool
}

// Family is a candidate for the pulse rate with its related peaks, in the
// iteration that looked at the Among largest peaks.
type Family struct {
	Among int
	// Candidate, Harmonic, Sum and Difference are indices into
	// Explanation.Peaks, or −1 where there is no such peak.
	Candidate, Harmonic, Sum, Difference int
	// Score is equation 24.
	Score float64
}

// Explain returns the record of one window, counted from 0. It runs the very
// search that made the decision once more, since keeping every window's record
// would cost more than the search. It reports false if there is no such window.
func (r *Result) Explain(window int) (Explanation, bool) {
	var record Explanation
	if window < 0 || window >= len(r.Decisions) {
		return record, false
	}
	r.search.decide(window, &record)
	return record, true
}

func (s *search) decide(row int, e *Explanation) Decision {
	*e = Explanation{CompressionsPerMin: e.CompressionsPerMin[:0], Peaks: e.Peaks[:0], Families: e.Families[:0], PreviousPerMin: math.NaN()}
	e.FromSec, e.ToSec = s.rows.span(row)
	if row > 0 {
		e.PreviousPerMin = s.decisions[row-1].TentativePerMin
	}
	const slackSec = 1e-6
	all := s.cycles.found.Compressions
	for i := sort.Search(len(all), func(i int) bool { return all[i].EndSec >= e.FromSec-slackSec }); i < len(all) && all[i].EndSec <= e.ToSec+slackSec; i++ {
		e.CompressionsPerMin = append(e.CompressionsPerMin, all[i].RatePerMin)
	}
	d := Decision{TentativePerMin: math.NaN(), CompressionPerMin: stat.Mean(e.CompressionsPerMin, nil)}
	switch spectrum, p := s.spectra[row], s.params; {
	case spectrum.missing || s.cycles.lacksSamples(e.FromSec, e.ToSec):
		d.Outcome = Missing
	case spectrum.Model.Polynomial == nil:
		d.Outcome = Flat
	case !(spectrum.ErrorShare < p.MaxErrorShare): // equation 20
		d.Outcome = NotPeriodic
	case len(e.CompressionsPerMin) > 0 && !(spectrum.SlowShare < p.MaxSlowShare): // equation 21
		d.Outcome = SlowWaves
	default:
		d.TentativePerMin, d.Outcome = identify(spectrum.Peaks, d.CompressionPerMin, p, e)
	}
	return d
}
