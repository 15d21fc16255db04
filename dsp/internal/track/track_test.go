package track

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func noise(steps, bins int) [][]float64 {
	random := rand.New(rand.NewPCG(1, 2))
	evidence := rowsOf(steps, bins)
	for _, step := range evidence {
		for i := range step {
			step[i] = random.NormFloat64()
		}
	}
	return evidence
}

func follow(t *testing.T, m Model, evidence [][]float64, bins int) []Belief {
	t.Helper()
	beliefs, err := m.Follow(t.Context(), evidence, bins)
	if err != nil {
		t.Fatal(err)
	}
	return beliefs
}

// The plain twin sums over every path through three rates and no rhythm.
func TestBeliefsAreTheSumOverAllPaths(t *testing.T) {
	const bins, steps, none = 3, 5, 3
	near, far := math.Exp(-0.5), math.Exp(-2)
	near, far = near/(1+2*near+2*far), far/(1+2*near+2*far)
	drift := [bins][bins]float64{{1 - near - far, near, far}, {near, 1 - 2*near, near}, {far, near, 1 - near - far}}
	evidence := noise(steps, bins)
	evidence[2] = nil
	for _, m := range []Model{{1, 0.1, 0.2, 0.05, 40}, {1, 0.1, 0, 0, 40}} {
		move := func(from, to int) float64 {
			switch {
			case from == none && to == none:
				return 1 - m.Onset
			case from == none:
				return m.Onset / bins
			case to == none:
				return m.Loss
			}
			return (1 - m.Loss) * ((1-m.Jump)*drift[from][to] + m.Jump/bins)
		}
		var want [steps][bins + 1]float64
		for path := range 1 << (2 * steps) {
			state := func(step int) int { return path >> (2 * step) & 3 }
			weight := max(m.Onset, 1e-30) / bins
			if state(0) == none {
				weight = m.Loss
			}
			for step := range steps {
				if step > 0 {
					weight *= move(state(step-1), state(step))
				}
				if state(step) != none && evidence[step] != nil {
					weight *= math.Exp(evidence[step][state(step)])
				}
			}
			for step := range steps {
				want[step][state(step)] += weight
			}
		}
		for step, got := range follow(t, m, evidence, bins) {
			if normalise(want[step][:]); !floats.EqualApprox(got, want[step][:bins], 1e-12) {
				t.Errorf("%+v, step %d: %v, want %v", m, step, got, want[step])
			}
		}
	}
}

func TestLagBoundsTheFuture(t *testing.T) {
	const bins = 20
	evidence := noise(80, bins)
	for _, lag := range []int{0, 1, 3, 13} {
		m := Model{DriftBins: 1, Jump: 0.01, Onset: 0.01, Loss: 0.01, Lag: lag}
		whole := follow(t, m, evidence, bins)
		for cut := lag + 1; cut < len(evidence); cut++ {
			part := follow(t, m, evidence[:cut], bins)
			if !slices.EqualFunc(part[:cut-lag], whole[:cut-lag], slices.Equal) {
				t.Fatalf("lag %d: a cut at %d changes earlier beliefs", lag, cut)
			}
		}
	}
}

func TestFollowsARampAndItsEnd(t *testing.T) {
	const bins, end = 60, 100
	evidence := noise(2*end, bins)
	for step := range evidence {
		floats.AddConst(-1.5, evidence[step])
		if step < end {
			evidence[step][10+step/3] += 5
		}
	}
	for step, belief := range follow(t, Model{DriftBins: 0.7, Jump: 0.001, Onset: 0.01, Loss: 0.01, Lag: 10}, evidence, bins) {
		bin, _ := belief.Peak(2)
		if step < end-5 && (belief.Present() < 0.5 || math.Abs(bin-float64(10+step/3)) > 1.5) || step > end+5 && belief.Present() > 0.5 {
			t.Errorf("step %d: present %.2f at %.1f", step, belief.Present(), bin)
		}
	}
}

func TestWildEvidenceAndBadModels(t *testing.T) {
	wild := [][]float64{{math.Inf(1), 0}, {math.NaN(), math.Inf(-1)}, {-1e300, 1e300}, {math.Inf(-1), math.Inf(-1)}}
	for _, m := range []Model{{Jump: 1e-9, Lag: math.MaxInt}, {DriftBins: 1e9, Jump: 0.5, Onset: 1e-9, Loss: 1e-9, Lag: 2}} {
		for step, belief := range follow(t, m, wild, 2) {
			if !(belief.Present() >= 0) {
				t.Errorf("%+v, step %d: %v", m, step, belief)
			}
		}
	}
	for _, m := range []Model{{}, {Jump: 0.1, Onset: 0.1}, {Jump: 0.1, Lag: -1}, {Jump: 0.1, DriftBins: math.NaN()}} {
		if _, err := m.Follow(t.Context(), wild, 2); err == nil {
			t.Errorf("%+v was accepted", m)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (Model{Jump: 0.1}).Follow(ctx, wild, 2); err == nil {
		t.Error("a cancelled run gave no error")
	}
}
