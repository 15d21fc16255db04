package robust

import (
	"math"

	"github.com/roscope/roscope/dsp/internal/track"
	"github.com/roscope/roscope/dsp/pulse"
)

const (
	// rateReach is how many grid points around the likeliest rate are averaged.
	rateReach = 3
	// A line within this share of the last row's rate carries that pulse on,
	// unless the ECG shows a rhythm of readableContrast that the PPG does not follow.
	carriedShare, readableContrast = 0.12, 3
	// A line within this share of the heart's rate has that rate.
	sameRateShare = 0.06
	// Complexes too faint to time the pulse bear a line out if they have had its rate in leastAgreement of about agreementRows.
	leastAgreement, agreementRows = 0.25, 20
)

// heartModel lets the rate drift by 2 % a second. A pulse is slow to come and go,
// which carries a decision from one pause to the next.
func heartModel(lag int) track.Model {
	return track.Model{DriftBins: 0.8, Jump: 0.002, Onset: 0.0008, Loss: 0.001, Lag: lag}
}

// A verdict is the answer for one row. The rate is NaN without a pulse.
type verdict struct {
	finding                Finding
	ratePerMin, confidence float64
}

// decide turns the beliefs into finding, confidence, state and rate.
func (r *Result) decide(p Params) {
	in := r.in
	r.State, r.RatePerMin, r.Confidence = in.rowChannel(""), in.rowChannel("/min"), in.rowChannel("")
	r.HeartRatePerMin, r.BaselineChange = in.rowChannel("/min"), r.baseline.change
	r.Findings = make([]Finding, in.rows)
	hadECG, past := false, history{lastPerMin: math.NaN()}
	for row := range r.Windows {
		w := &r.Windows[row]
		hadECG = hadECG || in.hearts != nil && in.hearts[row].lead != nil
		v := verdict{MissingSamples, math.NaN(), math.NaN()}
		switch {
		case w.Power == nil:
		case w.dead:
			v.finding = DeadPPG
		case hadECG && (in.hearts[row].lead != nil || !in.hasReference(row)):
			v = r.byECG(row, &past, p)
		default:
			v = r.bySpectrum(row, p)
		}
		r.record(row, v, p)
		past.add(v)
	}
}

// history is what a row's verdict takes from the rows before it.
type history struct {
	// lastPerMin is the rate of a pulse that may be carried on, or NaN. That is
	// allowed for credit rows: as many as it has been found in.
	lastPerMin float64
	credit     int
	// agreement is the share of about the last agreementRows in which faint complexes had the line's rate.
	agreement float64
}

func (h *history) add(v verdict) {
	switch {
	case v.finding == Carried:
		h.credit--
	case v.finding.hasRate():
		h.credit++
	default:
		h.credit = 0
	}
	if h.lastPerMin = v.ratePerMin; h.credit <= 0 {
		h.lastPerMin = math.NaN()
	}
}

// hasReference reports whether a true record of compressions, and no monitor's signal, is in use at the end of a row.
func (in *input) hasReference(row int) bool {
	_, to := in.window(row)
	source := in.rhythm.from[to-1]
	return source != nil && !source.onMonitor
}

// bySpectrum decides a row by the PPG alone.
func (r *Result) bySpectrum(row int, p Params) verdict {
	belief := r.beliefs[row]
	v := verdict{NothingInSpectrum, math.NaN(), belief.Present()}
	if r.baseline.beliefs != nil {
		v.confidence = max(v.confidence, r.baseline.beliefs[row].Present())
	}
	if belief.Present() >= p.MinConfidence {
		bin, _ := belief.Peak(rateReach)
		v.finding, v.ratePerMin = InSpectrum, rateAt(bin)
	} else if v.confidence >= p.MinConfidence {
		v.finding = BaselineOnly
	}
	return v
}

// byECG decides a row by whether the PPG follows the QRS complexes. A line in the
// spectrum can carry a pulse on or raise a doubt, but cannot begin one by itself.
func (r *Result) byECG(row int, past *history, p Params) verdict {
	h, w, line := &r.in.hearts[row], &r.Windows[row], r.bySpectrum(row, p)
	_, end := r.in.window(row)
	confidence, heartPerMin := r.following[row].confidence, meanRate(h.At, end)
	follows, organised := confidence >= p.MinConfidence, h.organised(w)
	// Clear complexes at the compression rate are the heart's if the pauses around them have shown that.
	confirmed := follows && (h.credible(w) || h.Clear())
	if organised || confirmed {
		r.HeartRatePerMin.Samples[row] = math.Round(10*heartPerMin) / 10
	}
	sameRate := math.Abs(line.ratePerMin-heartPerMin) < sameRateShare*heartPerMin
	goesOn := math.Abs(line.ratePerMin-past.lastPerMin) < carriedShare*past.lastPerMin
	// Only a true reference is sure enough to say that a line is not the compressions'.
	apart := line.finding == InSpectrum && r.in.hasReference(row) && !w.hides(line.ratePerMin)
	past.agreement -= past.agreement / agreementRows
	if apart && sameRate && h.credible(w) && !h.Clear() {
		past.agreement += 1.0 / agreementRows
	}
	switch {
	case line.finding == InSpectrum && !organised && past.agreement > leastAgreement:
		return verdict{FaintComplexes, line.ratePerMin, max(confidence, line.confidence)}
	case confirmed:
		return verdict{FollowsComplexes, meanRate(r.ejecting(row), end), confidence}
	case goesOn && (!organised || h.Contrast < readableContrast):
		return verdict{Carried, line.ratePerMin, max(confidence, line.confidence)}
	case follows && past.lastPerMin > 0:
		return verdict{Carried, past.lastPerMin, confidence}
	case organised && sameRate:
		return verdict{OutOfStep, math.NaN(), math.NaN()}
	case organised && line.finding == BaselineOnly && w.hides(heartPerMin):
		return line
	case organised:
		return verdict{OrganisedNoPulse, math.NaN(), confidence}
	case follows || line.ratePerMin > slowestCompressionPerMin && (apart || w.CompressedShare < 0.5):
		return verdict{Unconfirmed, math.NaN(), math.NaN()}
	}
	return verdict{NoComplexes, math.NaN(), confidence}
}

func (r *Result) record(row int, v verdict, p Params) {
	r.Findings[row] = v.finding
	state := pulse.NoDetection
	switch {
	case v.finding == MissingSamples || v.finding.CannotTell():
		return
	case v.finding == BaselineOnly:
		state = pulse.BaselineDrop
	case v.finding.hasRate() && r.BaselineChange.Samples[row] < p.DeltaBL:
		state = pulse.PulseAndDrop
	case v.finding.hasRate():
		state = pulse.PulseFound
	}
	r.State.Samples[row], r.Confidence.Samples[row] = float64(state), v.confidence
	r.RatePerMin.Samples[row] = math.Round(10*v.ratePerMin) / 10
}
