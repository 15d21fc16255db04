package ecg

// An adaptive filter's output has the rhythm of its reference whatever the ECG
// holds, so it is no evidence that the ECG shows the compressions. This file asks
// the ECG itself. It is cut into the reference's cycles, and each cycle is taken
// apart into harmonics. An artefact has the same phases in every cycle; noise, a
// heart's own rhythm and the artefact of another time do not.

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// A cycle is read at cyclePoints times, in the ECG from lockingLowHz to lockingHighHz.
	cyclePoints                 = 24
	lockingLowHz, lockingHighHz = 0.8, 12
	// Of lockingHarmonics, the two steadiest count: a heartbeat may keep step with one by chance.
	lockingHarmonics = 5
	// The phases are compared over lockingCycles, some 23 s of compressions.
	lockingCycles = 41
	// In 99 % of the cases, n cycles of noise have a locking below chanceLocking/n.
	chanceLocking = 5
	// defaultMinLocking is also what a perfect artefact has if it fills half of the cycles.
	defaultMinLocking = 0.25
	// A harmonic below roundingShare of the ECG's level is rounding, and has no phase.
	roundingShare = 1e-6
)

// A cycle is one compression of the reference, from a crest to the next.
type cycle struct {
	fromSec, toSec float64
	// locking is from 0, if the ECG has other phases in each of the cycles around, to 1 if it has the same.
	locking float64
}

// cycles are in order of time.
type cycles []cycle

// phases has, for each harmonic of a cycle, a number of size 1, or 0 if it has no phase.
type phases [lockingHarmonics]complex128

// measureCycles finds the reference's cycles outside its pauses, and how the ECG
// locks to them. Cycles in which the ECG has a gap are left out.
func measureCycles(ctx context.Context, in Input, active *activity, pauseShare float64) (*cycles, error) {
	recorded, err := filter.Resample(in.ECG, QualityRateHz)
	if err != nil {
		return nil, err
	}
	band, err := filter.BandPass(2, lockingLowHz, lockingHighHz, QualityRateHz)
	if err != nil {
		return nil, err
	}
	wave, err := referenceWave(ctx, in.Reference, recorded)
	if err != nil {
		return nil, err
	}
	var (
		all       cycles
		allPhases []phases
	)
	filtered := zeroPhase(recorded, band)
	crestsSec := findCrests(wave, active.strength, pauseShare)
	for i := 1; i < len(crestsSec); i++ {
		c := cycle{fromSec: crestsSec[i-1], toSec: crestsSec[i]}
		if c.toSec-c.fromSec > longestIntervalSec {
			continue
		}
		if found, whole := c.phasesOf(filtered, roundingShare*math.Abs(recorded.At(c.fromSec))); whole {
			all, allPhases = append(all, c), append(allPhases, found)
		}
	}
	for i := range all {
		first := max(0, min(i-lockingCycles/2, len(all)-lockingCycles))
		all[i].locking = lockingOf(allPhases[first:min(first+lockingCycles, len(all))])
	}
	return &all, nil
}

// referenceWave returns, on the grid, a cosine in phase with the reference's fundamental.
func referenceWave(ctx context.Context, reference Reference, grid signal.Channel) (signal.Channel, error) {
	wave, err := resampleOnto(reference.Channel, grid)
	if err != nil {
		return wave, err
	}
	if wave, err = fundamental(wave, reference.Kind); err != nil {
		return wave, err
	}
	x := wave.Samples
	all := segments(unbroken(shortestSec*QualityRateHz, x), emdLen, emdHop)
	wave.Samples, err = blend(ctx, len(x), all, func(s span) []float64 {
		cosines := make([]float64, s.to-s.from)
		for t, z := range phasor(s.of(x)) {
			if z != 0 {
				cosines[t] = real(z) / cmplx.Abs(z)
			}
		}
		return cosines
	})
	return wave, err
}

// phasesOf reads the cycle's harmonics in the ECG, and reports whether no sample is missing.
// A harmonic of at most the size least has no phase.
func (c cycle) phasesOf(ecg signal.Channel, least float64) (found phases, whole bool) {
	for point := range cyclePoints {
		share := float64(point) / cyclePoints
		value := ecg.At(c.fromSec + share*(c.toSec-c.fromSec))
		if !series.Finite(value) {
			return found, false
		}
		term, turn := complex(2*value/cyclePoints, 0), cmplx.Rect(1, -2*math.Pi*share)
		for k := range found {
			term *= turn
			found[k] += term
		}
	}
	for k, harmonic := range found {
		found[k] = 0
		if size := cmplx.Abs(harmonic); size > least {
			found[k] = harmonic / complex(size, 0)
		}
	}
	return found, true
}

// lockingOf returns the squared phase-locking value, |mean of the phases|², as the
// mean of the two harmonics that have most. It is 0 if chance could give as much.
func lockingOf(all []phases) float64 {
	n := float64(len(all))
	var values [lockingHarmonics]float64
	for k := range values {
		var sum complex128
		for _, one := range all {
			sum += one[k]
		}
		values[k] = (real(sum)*real(sum) + imag(sum)*imag(sum)) / (n * n)
	}
	slices.Sort(values[:])
	locking := (values[lockingHarmonics-1] + values[lockingHarmonics-2]) / 2
	if n < lockingCycles && locking < chanceLocking/n {
		return 0
	}
	return locking
}

// between returns the cycles that begin in a span of time.
func (all cycles) between(fromSec, toSec float64) cycles {
	first := func(sec float64) int { return sort.Search(len(all), func(i int) bool { return all[i].fromSec >= sec }) }
	return all[first(fromSec):first(toSec)]
}

// lockingAt returns the greatest locking of the cycles that could hold a time, or 0 if there is none.
func (all cycles) lockingAt(sec float64) float64 {
	var most float64
	for _, c := range all.between(sec-2*longestIntervalSec, sec+longestIntervalSec) {
		most = max(most, c.locking)
	}
	return most
}

// meanLocking is NaN if there are no cycles.
func (all cycles) meanLocking() float64 {
	var sum float64
	for _, c := range all {
		sum += c.locking
	}
	return sum / float64(len(all))
}

// unseen counts the cycles that the ECG does not show.
func (all cycles) unseen(minLocking float64) (count float64) {
	for _, c := range all {
		if c.locking < minLocking {
			count++
		}
	}
	return count
}

// unseenWarning warns if the ECG does not show more than a share of the cycles.
// The consequence is a sentence on what that means for the result.
func (in Input) unseenWarning(all cycles, minLocking, allowedShare float64, consequence string) []string {
	if share := all.unseen(minLocking) / float64(len(all)); share > allowedShare {
		return []string{fmt.Sprintf("%s does not show %.0f %% of the compressions in %s. %s",
			in.ECG.Name, 100*share, in.Reference.Name, consequence)}
	}
	return nil
}
