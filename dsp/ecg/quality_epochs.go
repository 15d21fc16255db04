package ecg

import (
	"context"
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

const (
	// Compressions further apart than this have a pause between them.
	longestIntervalSec = 1.2
	// The spectra of an epoch are padded to at least this, for a step of 0.05 Hz.
	leastPaddedLen = 1024
	// A peak of the ECG's spectrum has at least this share of the largest value
	// in the octave around the compression rate. Lesser ones are found anywhere.
	peakShare = 0.25
)

// Epoch is the verdict on a few seconds (section 3.3). If a sample of it is
// missing, its numbers are NaN and its conditions false.
type Epoch struct {
	FromSec, ToSec float64
	// Count and RatePerMin are what Tally gives, or NaN if the ECG cannot tell.
	Count, RatePerMin float64
	// FundamentalHz is the reference's strongest frequency in the octave around
	// the rate, and PeakHz the ECG's spectral peak nearest to it. They and the
	// estimate's spectral Kurtosis are NaN if there is no rate.
	FundamentalHz, PeakHz, Kurtosis float64
	// PeakAgrees and KurtosisFits are conditions (i) and (ii).
	PeakAgrees, KurtosisFits bool
	// Locking, from 0 to 1, is how steadily the ECG repeats with the reference's
	// compressions around the epoch. It is NaN if the reference has none in it.
	Locking float64
	// Unseen is how many of those compressions the ECG does not show.
	Unseen float64
}

// Good reports whether the epoch meets both conditions.
func (e Epoch) Good() bool { return e.PeakAgrees && e.KurtosisFits }

// CannotTell reports whether the reference has compressions in the epoch that the ECG does not show.
// Such an epoch has no count or rate, and is not good.
func (e Epoch) CannotTell() bool { return e.Unseen > 0 }

// Tally returns how many of the ascending times lie in the epoch, and the inverse
// of the mean interval between them, pauses aside. That is NaN if there is none.
func (e Epoch) Tally(timesSec []float64) (count, ratePerMin float64) {
	inside := timesSec[sort.SearchFloat64s(timesSec, e.FromSec):sort.SearchFloat64s(timesSec, e.ToSec)]
	var intervals, sumSec float64
	for i := 1; i < len(inside); i++ {
		if sec := inside[i] - inside[i-1]; sec <= longestIntervalSec {
			intervals, sumSec = intervals+1, sumSec+sec
		}
	}
	return float64(len(inside)), 60 * intervals / sumSec
}

// Spectrum returns the power density in the epoch of one of an Assessment's
// signals, at multiples of stepHz. It is NaN if a sample is missing.
func (e Epoch) Spectrum(c signal.Channel) (density []float64, stepHz float64) {
	x := c.Slice(e.FromSec, e.ToSec).Samples
	padded := powerOfTwo(max(leastPaddedLen, 2*len(x)))
	density = series.Missing(padded/2 + 1)
	if periodogram, err := spectrum.NewPeriodogram(len(x), padded, c.RateHz); err == nil {
		periodogram.Density(density, x)
	}
	return density, c.RateHz / float64(padded)
}

func (a *Assessment) judgeEpochs(ctx context.Context, recorded signal.Channel, all cycles, p QualityParams) ([]Epoch, error) {
	// An epoch may lack a sample at an end of the recording.
	slackSec := 1.01 / max(recorded.RateHz, QualityRateHz)
	firstSec := math.Ceil(recorded.StartSec-slackSec) + 0 // never −0
	epochs := make([]Epoch, int(max(0, (recorded.EndSec()+slackSec-firstSec)/p.EpochSec)))
	err := stage.Each(ctx, len(epochs), func() (func(int), error) {
		return func(i int) {
			epochs[i] = a.judge(firstSec+float64(i)*p.EpochSec, firstSec+float64(i+1)*p.EpochSec, all, p)
		}, nil
	})
	return epochs, err
}

func (a *Assessment) judge(fromSec, toSec float64, all cycles, p QualityParams) Epoch {
	none := math.NaN()
	e := Epoch{
		FromSec: fromSec, ToSec: toSec, Count: none, RatePerMin: none,
		FundamentalHz: none, PeakHz: none, Kurtosis: none, Locking: none, Unseen: none,
	}
	if a.Estimate.Slice(fromSec, toSec).Stats().Missing > 0 {
		return e
	}
	own := all.between(fromSec, toSec)
	e.Locking, e.Unseen = own.meanLocking(), own.unseen(p.MinLocking)
	if e.CannotTell() {
		return e
	}
	if e.Count, e.RatePerMin = e.Tally(a.CompressionsSec); math.IsNaN(e.RatePerMin) {
		return e
	}
	ecg, stepHz := e.Spectrum(a.ECG)
	reference, _ := e.Spectrum(a.Reference)
	estimate, _ := e.Spectrum(a.Estimate)
	band := span{int(e.RatePerMin / 60 / math.Sqrt2 / stepHz), int(e.RatePerMin*math.Sqrt2/60/stepHz) + 1}
	e.FundamentalHz = float64(band.from+floats.MaxIdx(band.of(reference))) * stepHz
	least := peakShare * floats.Max(band.of(ecg))
	for i := 1; i < len(ecg)-1; i++ {
		hz := float64(i) * stepHz
		if ecg[i] >= least && ecg[i] > ecg[i-1] && ecg[i] >= ecg[i+1] && !(math.Abs(e.PeakHz-e.FundamentalHz) < math.Abs(hz-e.FundamentalHz)) {
			e.PeakHz = hz
		}
	}
	e.Kurtosis = kurtosis(estimate[:int(p.KurtosisHz/stepHz)+1])
	e.PeakAgrees = math.Abs(e.PeakHz-e.FundamentalHz) <= p.ToleranceHz
	e.KurtosisFits = e.Kurtosis >= p.MinKurtosis && e.Kurtosis <= p.MaxKurtosis
	return e
}

// kurtosis is the fourth standardised moment, which is 3 for a normal distribution.
func kurtosis(x []float64) float64 {
	return stat.Moment(4, x, nil) / math.Pow(stat.Moment(2, x, nil), 2)
}
