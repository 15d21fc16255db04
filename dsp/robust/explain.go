package robust

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// The PPG is averaged on the complexes of this many seconds.
const averageSec = 30

// Explanation is the record of one row.
type Explanation struct {
	// Scores has an entry for each rate that was tried, the slowest first, and
	// Belief the tracker's probability of each, without the baseline's help.
	Scores []Score
	Belief []float64
	// Best is the entry of the reported rate or, without one, of the rate that
	// came nearest to the score that it needed.
	Best int
	// BaselineHelpDB is how far a falling baseline lowers the margin in this row.
	BaselineHelpDB float64
	// ECG is nil if no lead has a signal in this row.
	ECG *ECGEvidence
}

// Explain returns the record of a row. It reports false if the row has missing samples.
func (r *Result) Explain(row int) (Explanation, bool) {
	if row < 0 || row >= len(r.Windows) || r.Windows[row].Power == nil {
		return Explanation{}, false
	}
	var s spectrum
	s.load(&r.Windows[row])
	e := Explanation{Belief: r.beliefs[row], BaselineHelpDB: r.baseline.helpDB[row], ECG: r.explainECG(row)}
	for i := range rates {
		e.Scores = append(e.Scores, s.score(i, r.marginDB))
		if this, best := e.Scores[i], e.Scores[e.Best]; this.DB-this.NeededDB > best.DB-best.NeededDB {
			e.Best = i
		}
	}
	if perMin := r.RatePerMin.Samples[row]; perMin > 0 {
		bin := math.Log(perMin/slowestPerMin) / math.Log(rateRatio)
		e.Best = max(0, min(int(math.Round(bin)), rates-1))
	}
	return e, true
}

// ECGEvidence is what the ECG added to one row.
type ECGEvidence struct {
	// Lead names the lead that was read.
	Lead string
	// RatePerMin is the rate of the likeliest complexes, NaN if there are none. Credible says that they
	// can be told from compressions and noise, and InStep that they keep step with the compressions.
	RatePerMin       float64
	Credible, InStep bool
	// Contrast is their height over that of the peaks between them, and Likeness is 1 if they are all the same.
	Contrast, Likeness float64
	// Confidence is the tracker's probability that the PPG follows them, and DelaySec
	// the likeliest time from a complex to the pulse's upstroke.
	Confidence, DelaySec float64
	// Lock is how closely it follows them in this window, in standard deviations of chance.
	// From NeededLock on, the window speaks for a pulse.
	Lock, NeededLock float64
	// Average is the compression-free PPG from each complex on, at RateHz, averaged over the Averaged
	// complexes of the last 30 s. AverageError is its standard error. Both are nil with fewer than three.
	Average, AverageError []float64
	Averaged              int
}

// explainECG returns nil if no lead has a signal in the row.
func (r *Result) explainECG(row int) *ECGEvidence {
	if r.in.hearts == nil || r.in.hearts[row].lead == nil {
		return nil
	}
	h, w, f := &r.in.hearts[row], &r.Windows[row], r.following[row]
	_, end := r.in.window(row)
	e := &ECGEvidence{
		Lead: h.lead.channel.Name, RatePerMin: meanRate(h.At, end),
		Credible: h.credible(w), InStep: h.inStep >= inStepFrom,
		Contrast: h.Contrast, Likeness: min(h.Likeness, 1),
		Confidence: f.confidence, DelaySec: f.delay/RateHz + complexLagSec - pulseLagSec, NeededLock: weakLock / 2,
	}
	if w.lock != nil {
		e.Lock = f.sign * float64(w.lock.score[int(math.Round(f.delay))])
		e.NeededLock *= math.Sqrt(w.lock.visible)
	}
	r.average(e, r.State.Time(row))
	return e
}

// average fills in the mean of the compression-free PPG after the complexes before a time.
func (r *Result) average(e *ECGEvidence, toSec float64) {
	first, _ := slices.BinarySearch(r.ComplexesSec, toSec-averageSec)
	var columns [pulseDelays][]float64
	for _, sec := range r.ComplexesSec[first:] {
		from := int(math.Round((sec - r.Clean.StartSec) * RateHz))
		if from+pulseDelays > r.Clean.Index(toSec) {
			break
		}
		if after := r.Clean.Samples[from : from+pulseDelays]; !slices.ContainsFunc(after, math.IsNaN) {
			for i, v := range after {
				columns[i] = append(columns[i], v)
			}
		}
	}
	if e.Averaged = len(columns[0]); e.Averaged < 3 {
		return
	}
	for _, column := range columns {
		mean, deviation := stat.MeanStdDev(column, nil)
		e.Average = append(e.Average, mean)
		e.AverageError = append(e.AverageError, stat.StdErr(deviation, float64(e.Averaged)))
	}
}
