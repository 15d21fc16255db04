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
	// ListsStretches makes it fill in Score.Stretches, for which it asks the cause of each wrong window.
	ListsStretches bool

	abp          abpTrack
	compressions ownCompressions
	reduction    reduction
}

// Score scores a result of the case. It fails with an UnscorableError, or
// because ctx is cancelled. Of a detection it needs only the state, at any hop.
func (s *Scorer) Score(ctx context.Context, c *cases.Case, result *method.Result) (Score, error) {
	if result == nil {
		return Score{}, UnscorableError{Reason: "there is no result"}
	}
	if result.Detection == nil {
		return Score{}, UnscorableError{Reason: "the method detects no pulse"}
	}
	d := result.Detection
	if !(d.State.RateHz > 0) || math.IsInf(d.State.RateHz, 0) {
		return Score{}, UnscorableError{Reason: "the result has no states at even steps of time"}
	}
	truth := TruthOf(c)
	if reason := truth.Lack(); reason != "" {
		return Score{}, UnscorableError{Reason: reason, LacksMarks: true}
	}
	score := Score{Notes: truth.Notes}
	var wrong *stretchList
	if s.ListsStretches {
		wrong = &stretchList{detection: d}
	}
	score.countStates(d, truth, wrong)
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
		reference, err := s.rateReference(ctx, &score, c, d)
		if err != nil {
			return Score{}, err
		}
		if err := score.countRates(ctx, d, cycle, reference, wrong); err != nil {
			return Score{}, err
		}
		if _, shocked := e.lastShock(); !shocked {
			cycle = cpr
		}
		detectedSec := consistentDetectionSec(d.State, cycle)
		score.addReturn(Return{MarkedSec: e.medianSec(), Raters: len(e.roscSec), DetectedSec: detectedSec})
	}
	score.Stretches = wrong.inOrder()
	return score, nil
}

// countStates fills in the specificities and sensitivities, the wrong seconds, and the time
// that is not counted.
func (s *Score) countStates(d *method.Detection, truth Truth, wrong *stretchList) {
	count := func(marked spans, mistake Kind, indicator, rate *Count) {
		pulse := mistake == MissedPulse
		kept := marked.without(truth.Excluded)
		for row := range kept.sampleIndices(d.State) {
			state := d.State.Samples[row]
			if math.IsNaN(state) {
				continue
			}
			indicator.add((state > 0) == pulse)
			rate.add((rateOf(d, row) > 0) == pulse)
			if (state > 0) != pulse {
				s.WrongSec = append(s.WrongSec, d.State.Time(row))
				wrong.addState(mistake, row)
			}
		}
		s.ExcludedSec += (marked.sampleCount(d.State) - kept.sampleCount(d.State)) / d.State.RateHz
		s.CountedSec += float64(indicator.Total) / d.State.RateHz
		s.StatelessSec += (kept.sampleCount(d.State) - float64(indicator.Total)) / d.State.RateHz
	}
	count(truth.Arrest, FalsePulse, &s.Specificity, &s.RateSpecificity)
	count(truth.Pulse, MissedPulse, &s.Sensitivity, &s.RateSensitivity)
	slices.Sort(s.WrongSec)
}

// consistentDetectionSec returns T_I: the first detection after the last lapse, or NaN.
// Windows that have no state neither add to a lapse nor end it.
func consistentDetectionSec(state signal.Channel, cycle spans) float64 {
	lapseWindows := lapseSec*state.RateHz - 1e-6
	sec := math.NaN()
	zeros := 0.0
	for row := range cycle.sampleIndices(state) {
		switch {
		case state.Samples[row] <= 0:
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
