// Package compression finds chest compressions, as section II-C of Wijshoff et
// al., "Photoplethysmography-Based Algorithm for Detection of Cardiogenic Output
// During Cardiopulmonary Resuscitation" (2015) does in the impedance. It also
// takes acceleration, depth or a device's own marks.
package compression

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/signal"
)

// rateHz is the rate at which every reference is examined.
const rateHz = 250

// Params are the constants of the detection. Start from DefaultParams.
type Params struct {
	// LowHz, HighHz and FilterOrder give the band-pass; the order is that of its prototype.
	LowHz, HighHz float64
	FilterOrder   int
	// MinAmplitudeOhm and MaxAmplitudeOhm are Zlb and Zub of equation 1. For
	// depth and acceleration, 1 Ω stands for 40 mm.
	MinAmplitudeOhm, MaxAmplitudeOhm float64
	// MinWidthSec and MaxWidthSec are the initial bounds of equation 2.
	MinWidthSec, MaxWidthSec float64
	// History (ND) compressions narrow those bounds to within WidthTolerance
	// (kD) of their mean width; as many failures in a row reset them.
	History        int
	WidthTolerance float64
	// TimeAsymmetry and AmplitudeAsymmetry are kT and kA of equations 3 and 4.
	TimeAsymmetry, AmplitudeAsymmetry float64
	// MaxSpacingSec is the longest interval within a series of compressions.
	MaxSpacingSec float64
}

// DefaultParams returns the paper's values.
func DefaultParams() Params {
	return Params{
		LowHz: 1, HighHz: 3, FilterOrder: 4,
		MinAmplitudeOhm: 0.2, MaxAmplitudeOhm: 10,
		MinWidthSec: 0.3, MaxWidthSec: 1,
		History: 5, WidthTolerance: 0.35,
		TimeAsymmetry: 3, AmplitudeAsymmetry: 3,
		MaxSpacingSec: 1,
	}
}

func (p Params) check() error {
	switch {
	case !(p.MinAmplitudeOhm < p.MaxAmplitudeOhm):
		return fmt.Errorf("the least compression amplitude, %g Ω, must be below the greatest, %g Ω", p.MinAmplitudeOhm, p.MaxAmplitudeOhm)
	case !(p.MinWidthSec < p.MaxWidthSec):
		return fmt.Errorf("the shortest compression, %g s, must be below the longest, %g s", p.MinWidthSec, p.MaxWidthSec)
	case p.History < 1:
		return errors.New("the history of compression widths must hold at least one")
	}
	return nil
}

// Kind is what compressions are taken from.
type Kind int

// The kinds of reference. With None no compression is found.
const (
	None Kind = iota
	Impedance
	Acceleration
	Depth
	Marks
)

// Reference is a record of the compressions.
type Reference struct {
	Kind Kind
	// Channels holds the signal, at any rate and in any unit. Of several, such
	// as the axes of an accelerometer, the one with the most compression is used.
	Channels []signal.Channel
	// MarksSec holds a device's times of compression, for the kind Marks.
	MarksSec []float64
}

// Compression is one chest compression.
type Compression struct {
	// TimeSec is when the chest was deepest, with the filter's delay taken off.
	TimeSec float64
	// EndSec is nc, the minimum of the band-passed reference, delay and all.
	// The paper's phase and envelope are built on it.
	EndSec float64
	// RatePerMin is fcc of equation 5.
	RatePerMin float64
	// StartsSeries is set on the first compression after a pause.
	StartsSeries bool
}

// Result is what Detect found.
type Result struct {
	// Used is the channel that was examined, at 250 Hz. Filtered returns Zf, its
	// band-passed form in Unit, which is stored only when asked for. Both are empty
	// for None and Marks.
	Used         signal.Channel
	Filtered     func() signal.Channel
	Unit         string
	Compressions []Compression
	// Rejected holds the minima of Filtered that are no compression, in order of time.
	Rejected []Rejection
	Warnings []string

	hasGaps bool
}

// Lacks reports whether the channel that was examined has a missing sample
// between two times.
func (r *Result) Lacks(fromSec, toSec float64) bool {
	return r.hasGaps && !kernel.AllFinite(r.Used.Slice(fromSec, toSec).Samples)
}

// Detect finds the compressions in a reference.
func Detect(reference Reference, p Params) (*Result, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	nothing := func() signal.Channel { return signal.Channel{} }
	switch reference.Kind {
	case None:
		return &Result{Filtered: nothing}, nil
	case Marks:
		return &Result{Filtered: nothing, Compressions: fromMarks(reference.MarksSec, p)}, nil
	}
	band, err := bandLimit(reference, p)
	if err != nil {
		return nil, err
	}
	result := &Result{Used: band.Channel, Filtered: sync.OnceValue(band.filtered), Unit: band.unit, Warnings: band.warnings}
	minima := findMinima(band, p, result)
	result.Compressions = slices.Grow(result.Compressions, len(minima))
	for _, series := range splitSeries(minima, p.MaxSpacingSec*rateHz) {
		if why, rejected := rejectSeries(series, band); rejected {
			for _, n := range series {
				why.TimeSec = band.Time(int(n))
				result.Rejected = append(result.Rejected, why)
			}
			continue
		}
		for i, n := range series {
			hz := rateHz / spacing(series, i)
			// The minimum comes half a period after the deepest point, and the
			// filter shifts a steady rhythm by its phase delay.
			end := band.Time(int(n))
			result.Compressions = append(result.Compressions, Compression{
				TimeSec: end - 0.5/hz - band.delaySec(hz), EndSec: end,
				RatePerMin: 60 * rateHz / spacing(series, i), StartsSeries: i == 0,
			})
		}
	}
	slices.SortStableFunc(result.Rejected, byTime)
	return result, nil
}
