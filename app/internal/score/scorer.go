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
	// A pulse rate within RateTolerancePerMin of the ABP's is correct (section II-F3).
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
	} else if result.Detection == nil {
		return Score{}, UnscorableError{Reason: "the method detects no pulse"}
	}
	d, truth := result.Detection, TruthOf(c)
	if reason := truth.Lack(); reason != "" {
		return Score{}, UnscorableError{Reason: reason, LacksMarks: true}
	}
	score := Score{Notes: truth.Notes}
	if score.countStates(d, truth); score.Specificity.Total+score.Sensitivity.Total == 0 {
		return Score{}, UnscorableError{Reason: fmt.Sprintf("of the marked CPR, %.0f s are excluded and the other %.0f s have no state", score.ExcludedSec, score.StatelessSec)}
	}
	score.Reduction = s.reduction.over(d, spans(truth.Arrest).without(truth.Excluded))
	for _, e := range truth.episodes {
		cpr := e.cpr.bounded().without(truth.Excluded)
		for _, compression := range d.Compressions {
			if cpr.hold(compression.TimeSec) {
				score.CompressionRate.add(compression.RatePerMin)
			}
		}
		if len(e.roscSec) == 0 || len(e.cpr) == 0 || e.underCPR() {
			continue
		}
		cycle := e.cpr.within(e.arrestEndSec(), math.Inf(1)).without(truth.Excluded)
		if err := s.countRates(ctx, &score, c, d, cycle); err != nil {
			return Score{}, err
		}
		if _, shocked := e.lastShock(); !shocked {
			cycle = cpr
		}
		score.addReturn(Return{MarkedSec: e.medianSec(), Raters: len(e.roscSec), DetectedSec: consistentFrom(d.State, cycle)})
	}
	return score, nil
}

// countStates fills in the specificities and sensitivities.
func (s *Score) countStates(d *method.Detection, truth Truth) {
	count := func(marked spans, pulse bool, indicator, rate *Count) {
		kept := marked.without(truth.Excluded)
		for row := range kept.rows(d.State) {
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
		s.ExcludedSec += (marked.steps(d.State) - kept.steps(d.State)) / d.State.RateHz
		s.StatelessSec += (kept.steps(d.State) - float64(indicator.Total)) / d.State.RateHz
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
	for row := range cycle.rows(d.State) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if perMin := d.RatePerMin.Samples[row]; perMin > 0 {
			if abpPerMin := s.abp.at(d.State.Time(row) - d.WindowSec/2); math.IsNaN(abpPerMin) {
				score.note("pulse rates are not counted where the ABP is missing or flat")
			} else {
				score.CorrectRates.add(abpPerMin > 0 && math.Abs(perMin-abpPerMin) <= RateTolerancePerMin)
			}
		}
	}
	return nil
}

// consistentFrom returns T_I: the first detection after the last lapse, or NaN.
// Windows that have no state neither add to a lapse nor end it.
func consistentFrom(state signal.Channel, cycle spans) float64 {
	sec, zeros := math.NaN(), 0.0
	for row := range cycle.rows(state) {
		if state.Samples[row] == 0 {
			if zeros++; zeros >= lapseSec*state.RateHz-1e-6 {
				sec = math.NaN()
			}
		} else if state.Samples[row] > 0 {
			if zeros = 0; math.IsNaN(sec) {
				sec = state.Time(row)
			}
		}
	}
	return sec
}

func (s *Score) addReturn(r Return) {
	if s.Returns = append(s.Returns, r); math.IsNaN(r.DetectedSec) {
		s.note("the ROSC at " + figure.Clock(r.MarkedSec, 0) + " is not detected consistently before CPR stops, so it has no ΔT")
	} else {
		s.Delay.add(r.DetectedSec - r.MarkedSec)
	}
}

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
	for row := range cycle.within(added[cases.PulseStart], math.Inf(1)).rows(d.State) {
		if perMin := d.RatePerMin.Samples[row]; perMin > 0 {
			score.CorrectRates.add(math.Abs(perMin-added["rate_per_min"]) <= RateTolerancePerMin)
		}
	}
	return true
}
