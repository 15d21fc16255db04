package compression

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// CountParams are the constants of Count. Start from DefaultCountParams.
type CountParams struct {
	// MinAmplitudeOhm is the least swing of a series that stands by itself. For
	// depth and acceleration, 1 Ω stands for 40 mm; in an unknown unit, for the
	// swing of the strongest long series.
	MinAmplitudeOhm float64
	// MinLikeness is the least correlation of a cycle with the one before.
	MinLikeness float64
	// MinRatePerMin and MaxRatePerMin bound the rate within a series.
	MinRatePerMin, MaxRatePerMin float64
}

// DefaultCountParams returns values that suit adults and large animals.
func DefaultCountParams() CountParams {
	return CountParams{MinAmplitudeOhm: 0.2, MinLikeness: 0.85, MinRatePerMin: 50, MaxRatePerMin: 220}
}

// Counted is what Count found.
type Counted struct {
	// Stroke is the band-passed reference without delay, rising with a
	// compression; an acceleration has become a displacement. It is empty for Marks.
	Stroke       signal.Channel
	Compressions []Compression
	Warnings     []string
}

// Count finds the compressions for a review after the event. Detect is causal,
// and so misses or adds one at the ends of a series. Count looks both ways, and
// tells compressions from handling and transport by how alike their cycles are.
func Count(ctx context.Context, reference Reference, p CountParams) (*Counted, error) {
	switch {
	case !(p.MinRatePerMin > 0 && p.MinRatePerMin < p.MaxRatePerMin):
		return nil, fmt.Errorf("the lowest compression rate, %g /min, must be above 0 and below the highest, %g /min", p.MinRatePerMin, p.MaxRatePerMin)
	case reference.Kind == Marks:
		return countMarks(reference.MarksSec, p), nil
	case reference.Kind == None || len(reference.Channels) == 0:
		return nil, errors.New("there is nothing to take compressions from")
	}
	var (
		best      *Counted
		bestSwing float64
	)
	for _, channel := range reference.Channels {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m, err := newMotion(channel, reference.Kind)
		if err != nil {
			return nil, err
		}
		if counted, swing := m.count(p); best == nil || swing > bestSwing {
			best, bestSwing = counted, swing
		}
	}
	return best, nil
}

func countMarks(marksSec []float64, p CountParams) *Counted {
	counted := &Counted{Compressions: fromMarks(marksSec, Params{MinWidthSec: 60 / p.MaxRatePerMin, MaxSpacingSec: 60 / p.MinRatePerMin})}
	if left := len(marksSec) - len(counted.Compressions); left > 0 {
		counted.Warnings = []string{fmt.Sprintf("%d of the device's %d marks stand alone or repeat another, and are not counted.", left, len(marksSec))}
	}
	return counted
}

// count also returns the sum of the compressions' swings.
func (m *motion) count(p CountParams) (counted *Counted, swing float64) {
	crests := m.crests()
	chains, warnings := m.choose(m.chains(crests, p), p)
	if m.kind != Impedance && m.upsideDown(chains) {
		m.invert()
		crests = m.crests()
		chains, warnings = m.choose(m.chains(crests, p), p)
	}
	var timesSec []float64
	for _, s := range m.grow(crests, chains, p) {
		timesSec, swing = append(timesSec, m.StartSec+s.at/countHz), swing+s.swing
	}
	compressions := fromMarks(timesSec, Params{MaxSpacingSec: 60 / p.MinRatePerMin})
	return &Counted{Stroke: m.Channel, Compressions: compressions, Warnings: warnings}, swing
}

const (
	// A chain of longChain crests is no accident.
	longChain = 8
	// Any chain counts that has typicalShare of the long ones' swing, and weakShare of the least amplitude.
	typicalShare, weakShare = 1.0 / 3, 0.5
	// A vehicle may sway as far as a chest moves, but with less than swayShare of its acceleration.
	swayShare = 0.1
	// Noise makes a short chain now and then. Without a long one, there must be a crest in every strayEverySec on average.
	strayEverySec = 15
)

// choose returns the chains that are strong enough to be compressions and no heartbeat or vibration.
func (m *motion) choose(chains []chain, p CountParams) (chosen []chain, warnings []string) {
	var strongest, hardest float64
	for _, c := range chains {
		if len(c.crests) >= longChain {
			strongest, hardest = max(strongest, c.swing), max(hardest, c.force)
		}
	}
	if m.kind == Acceleration {
		chains = slices.DeleteFunc(chains, func(c chain) bool { return c.force < swayShare*hardest })
	}
	perOhm, warnings := m.perOhm, nil
	switch {
	case perOhm > 0:
	case m.kind == Impedance && m.unstated && strongest <= DefaultParams().MaxAmplitudeOhm:
		perOhm, warnings = 1, []string{fmt.Sprintf("%s states no unit and is taken to be in Ω.", m.Name)}
	case strongest == 0:
		return nil, nil
	default:
		perOhm, warnings = strongest, []string{fmt.Sprintf("%s is in no known unit, so its strongest rhythm is taken to be compressions.", m.Name)}
	}
	least := p.MinAmplitudeOhm * perOhm
	sure := func(c chain) bool { return len(c.crests) >= longChain && c.swing >= least }
	var swings []float64
	for _, c := range chains {
		if sure(c) {
			swings = append(swings, slices.Repeat([]float64{c.swing}, len(c.crests))...)
		}
	}
	enough := least
	if len(swings) > 0 {
		enough = max(weakShare*least, typicalShare*series.Median(swings))
	} else if strongest > weakShare*least {
		warnings = append(warnings, fmt.Sprintf("The strongest steady rhythm in %s, of %.2g %s, is too weak to count as compressions. If it is, lower the least amplitude.", m.Name, strongest, m.Unit))
	}
	chosen = slices.DeleteFunc(chains, func(c chain) bool { return !sure(c) && c.swing < enough })
	if len(swings) == 0 && m.areStray(chosen) {
		return nil, append(warnings, fmt.Sprintf(
			"%s has only a few runs of under %d even waves, as noise does. They are not counted.", m.Name, longChain))
	}
	return chosen, warnings
}

// areStray reports whether there are chains, and too few for the length of the signal to be more than chance.
func (m *motion) areStray(chains []chain) bool {
	var crests int
	for _, c := range chains {
		crests += len(c.crests)
	}
	return crests > 0 && crests*strayEverySec*countHz < len(m.Samples)-m.Stats().Missing
}
