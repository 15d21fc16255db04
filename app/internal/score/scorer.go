package score

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// RateTolerancePerMin is how far a correct pulse rate may be from the ABP's (section II-F3).
	RateTolerancePerMin = 15
	// Detection is consistent once state 0 no longer lasts for lapseSec (section II-I).
	lapseSec = 5
)

// UnscorableError says in plain words why a case has no score.
type UnscorableError struct {
	Reason string
	// LacksMarks says that marking the case would help.
	LacksMarks bool
}

func (e UnscorableError) Error() string { return "cannot be scored: " + e.Reason }

// Scorer scores results against a case's marks. It keeps the slow parts for the
// next call. The zero value is ready; it is not for concurrent use.
type Scorer struct {
	abp       abpTrack
	reduction reduction
}

// Score scores a result of the case. It fails with an UnscorableError, or
// because ctx is cancelled.
func (s *Scorer) Score(ctx context.Context, c *cases.Case, result *method.Result) (Score, error) {
	if result == nil {
		return Score{}, UnscorableError{Reason: "there is no result"}
	}
	if result.Detection == nil {
		return Score{}, UnscorableError{Reason: "the method detects no pulse"}
	}
	d := result.Detection
	truth := TruthOf(c)
	if reason := truth.Lack(); reason != "" {
		return Score{}, UnscorableError{Reason: reason, LacksMarks: true}
	}
	score := Score{Notes: truth.Notes}
	score.countStates(d, truth)
	if score.Specificity.Total+score.Sensitivity.Total == 0 {
		reason := fmt.Sprintf("of the marked CPR, %.0f s are excluded and the other %.0f s have no state",
			score.ExcludedSec, score.StatelessSec)
		return Score{}, UnscorableError{Reason: reason}
	}
	score.Reduction = s.reduction.over(d, spans(truth.Arrest).without(truth.Excluded))
	for _, e := range truth.episodes {
		cpr := e.cpr.bounded().without(truth.Excluded)
		for _, compression := range d.Compressions {
			if cpr.contain(compression.TimeSec) {
				score.CompressionRate.add(compression.RatePerMin)
			}
		}
		if len(e.roscSec) == 0 || len(e.cpr) == 0 || e.underCPR() {
			continue
		}
		// The last cycle is the CPR from the last shock on, or without a shock from the first rosc.
		cycle := e.cpr.within(e.arrestEndSec(), math.Inf(1)).without(truth.Excluded)
		if err := s.countRates(ctx, &score, c, d, cycle); err != nil {
			return Score{}, err
		}
		if _, shocked := e.lastShock(); !shocked {
			cycle = cpr
		}
		detectedSec := consistentDetectionSec(d.State, cycle)
		score.addReturn(Return{MarkedSec: e.medianSec(), Raters: len(e.roscSec), DetectedSec: detectedSec})
	}
	return score, nil
}

// countStates fills in the specificities and sensitivities, the wrong seconds, and the time
// that is not counted.
func (s *Score) countStates(d *method.Detection, truth Truth) {
	count := func(marked spans, pulse bool, indicator, rate *Count) {
		kept := marked.without(truth.Excluded)
		for row := range kept.sampleIndices(d.State) {
			state := d.State.Samples[row]
			if math.IsNaN(state) {
				continue
			}
			indicator.add((state > 0) == pulse)
			rate.add((d.RatePerMin.Samples[row] > 0) == pulse)
			if (state > 0) != pulse {
				s.WrongSec = append(s.WrongSec, d.State.Time(row))
			}
		}
		s.ExcludedSec += (marked.sampleCount(d.State) - kept.sampleCount(d.State)) / d.State.RateHz
		s.StatelessSec += (kept.sampleCount(d.State) - float64(indicator.Total)) / d.State.RateHz
	}
	count(truth.Arrest, false, &s.Specificity, &s.RateSpecificity)
	count(truth.Pulse, true, &s.Sensitivity, &s.RateSensitivity)
	slices.Sort(s.WrongSec)
}

// countRates holds the pulse rates of the last cycle against the ABP's.
func (s *Scorer) countRates(ctx context.Context, score *Score, c *cases.Case, d *method.Detection, cycle spans) error {
	if countAddedRates(c, score, d, cycle) {
		return nil
	}
	holders := c.Holders(method.ABP)
	if len(holders) == 0 {
		score.note("there is no ABP to hold the pulse rates against")
		return nil
	}
	s.abp.use(c.Signal(holders[0]), d.Compressions)
	for row := range cycle.sampleIndices(d.State) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if perMin := d.RatePerMin.Samples[row]; perMin > 0 {
			abpPerMin := s.abp.at(d.State.Time(row) - d.WindowSec/2)
			if math.IsNaN(abpPerMin) {
				score.note("pulse rates are not counted where the ABP is missing or flat")
			} else {
				score.CorrectRates.add(abpPerMin > 0 && math.Abs(perMin-abpPerMin) <= RateTolerancePerMin)
			}
		}
	}
	return nil
}

// consistentDetectionSec returns T_I: the first detection after the last lapse, or NaN.
// Windows that have no state neither add to a lapse nor end it.
func consistentDetectionSec(state signal.Channel, cycle spans) float64 {
	lapseWindows := lapseSec*state.RateHz - 1e-6
	sec := math.NaN()
	zeros := 0.0
	for row := range cycle.sampleIndices(state) {
		switch {
		case state.Samples[row] == 0:
			zeros++
			if zeros >= lapseWindows {
				sec = math.NaN()
			}
		case state.Samples[row] > 0:
			zeros = 0
			if math.IsNaN(sec) {
				sec = state.Time(row)
			}
		}
	}
	return sec
}

// addReturn adds a return of the circulation with its delay, or with a note if it has none.
func (s *Score) addReturn(r Return) {
	s.Returns = append(s.Returns, r)
	if math.IsNaN(r.DetectedSec) {
		s.note("the ROSC at " + figure.Clock(r.MarkedSec, 0) + " is not detected consistently before CPR stops, so it has no ΔT")
	} else {
		s.Delay.add(r.DetectedSec - r.MarkedSec)
	}
}

// note adds a note unless the score has it already.
func (s *Score) note(text string) {
	if !slices.Contains(s.Notes, text) {
		s.Notes = append(s.Notes, text)
	}
}

// countAddedRates holds the pulse rates against that of the added pulse, which
// the ABP lacks. It reports whether there is such a pulse.
func countAddedRates(c *cases.Case, score *Score, d *method.Detection, cycle spans) bool {
	added := c.AddedPulse()
	if added == nil {
		return false
	}
	score.note("the pulse rates of this mixture are held against the added pulse, not the ABP")
	for row := range cycle.within(added[cases.PulseStart], math.Inf(1)).sampleIndices(d.State) {
		if perMin := d.RatePerMin.Samples[row]; perMin > 0 {
			score.CorrectRates.add(math.Abs(perMin-added[cases.PulseRate]) <= RateTolerancePerMin)
		}
	}
	return true
}
