package robust

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/track"
)

// The tracker's states are the delays of a PPG that rises with each pulse, and then
// of one that falls. For a pulse whose lock is μ on average, a window with the lock z
// has the log-likelihood ratio μ·(z − μ/2).
const (
	lockStates = 2 * pulseDelays
	// weakLock is μ for the weakest pulse that is sought.
	weakLock = 1.7
	// Windows overlap, so each counts for this share.
	lockShare = 0.21
	// No lock counts for more than this, so that a few seconds of chance are not enough.
	mostLock = 3.2
	// A window without credible complexes speaks this much against every delay. Under
	// compressions, which may bury them, it does so only as much as a lock of 0.
	noComplexesEvidence, buriedEvidence = -0.7, -lockShare * weakLock * weakLock / 2
	// A pulse that has been stronger over about usualMemory rows is held to that, so
	// that its end shows soon. Such a shortfall counts for shortfallShare.
	usualMemory, shortfallShare = 20, 0.2
	// A lock is about this many samples wide each way.
	flankReach = 4
)

// lockModel lets the delay drift by a sample in about half a minute, as between two devices' clocks.
func lockModel(lag int) track.Model {
	model := heartModel(lag)
	model.DriftBins, model.Jump = 0.35, 5e-5
	model.Onset /= 4 // chance has more states to choose from
	return model
}

// A following is the tracker's answer for one row to whether the PPG follows the complexes.
type following struct {
	confidence float64
	// delay is in samples, and sign is 1 for a PPG that rises with each pulse and −1 for one that falls.
	delay, sign float64
}

// followLocks weighs the locks of all windows over time.
func followLocks(ctx context.Context, windows []Window, hearts []heart, lag int) (*[]following, error) {
	beliefs, err := lockModel(lag).Follow(ctx, weighLocks(windows, hearts), lockStates)
	if err != nil {
		return nil, err
	}
	all := make([]following, len(beliefs))
	for row, belief := range beliefs {
		f := following{confidence: belief.Present(), sign: 1}
		if floats.MaxIdx(belief) >= pulseDelays {
			belief, f.sign = belief[pulseDelays:], -1
		}
		f.delay, _ = belief[:pulseDelays].Peak(1)
		all[row] = f
	}
	return &all, nil
}

// weighLocks returns the evidence of every window for every state, nil where the PPG tells nothing.
func weighLocks(windows []Window, hearts []heart) [][]float64 {
	evidence, block := make([][]float64, len(windows)), make([]float64, len(windows)*lockStates)
	var usual [pulseDelays]float64
	for row := range windows {
		w, h := &windows[row], &hearts[row]
		if w.Power == nil {
			continue
		}
		evidence[row] = block[row*lockStates:][:lockStates]
		switch {
		case w.lock != nil && h.credible(w):
			w.lock.weigh(evidence[row], &usual)
		case w.lock != nil && h.Clear(): // a heart at the compression rate, perhaps, which the pauses must decide
			floats.AddConst(noComplexesEvidence*w.lock.visible, evidence[row])
		case w.underKnownCompressions():
			floats.AddConst(buriedEvidence, evidence[row])
		default:
			floats.AddConst(noComplexesEvidence, evidence[row])
		}
	}
	return evidence
}

// weigh sets the evidence for each state, and brings the usual lock at each delay up to date.
func (l *lock) weigh(evidence []float64, usual *[pulseDelays]float64) {
	visible := math.Sqrt(l.visible)
	weak := weakLock * visible
	for delay, score := range l.score {
		z := float64(score)
		limited := max(-mostLock, min(z, mostLock))
		evidence[delay] = lockShare * weak * (limited - weak/2)
		evidence[pulseDelays+delay] = lockShare * weak * (-limited - weak/2)
	}
	for delay, score := range l.score {
		z, expected := float64(score), usual[delay]*visible
		usual[delay] += (z - expected) * visible / usualMemory
		shortfall, states := shortfallShare*expected*(z-expected/2), evidence[:pulseDelays]
		if math.Abs(expected) <= weak || shortfall >= 0 {
			continue
		}
		if expected < 0 {
			states = evidence[pulseDelays:]
		}
		// Only the top of the usual lock counts, and for its flanks too: the delay would else drift out of its way.
		if near := series.Around(usual[:], delay, 1); math.Abs(usual[delay]) >= max(floats.Max(near), -floats.Min(near))*0.95 {
			flanks := series.Around(states, delay, flankReach)
			for i := range flanks {
				flanks[i] = min(flanks[i], shortfall)
			}
		}
	}
}
