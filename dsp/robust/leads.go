package robust

import (
	"context"
	"math"

	"github.com/roscope/roscope/dsp/internal/qrs"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// The ECG has this many fine samples for each of the grid's.
	fine = qrs.RateHz / RateHz
	// An ECG slower than minECGHz has lost its QRS complexes.
	minECGHz, ecgAntiAliasHz = 50, 40
	// Complexes are sought in a window and in the time by which its pulses may lag them.
	ecgWindowLen = (windowLen + pulseDelays - 1) * fine
	// Before the first row, a rhythm is judged from this many seconds on.
	leastECGSec = 3
)

// A lead is one ECG channel on the fine grid.
type lead struct {
	*qrs.Lead
	channel signal.Channel
	// plain has, for each whole second of the grid, the rhythm of the window that ends
	// there, with nothing cancelled. alive says that the lead has a signal in half of that window.
	plain []qrs.Rhythm
	alive []bool
}

// searchLeads searches every lead that is fast enough, without cancelling.
func searchLeads(ctx context.Context, g grid, channels []signal.Channel) ([]*lead, error) {
	var leads []*lead
	for _, c := range channels {
		if c.RateHz < minECGHz {
			continue
		}
		raw, _, err := g.sampleFiner(c, fine, ecgAntiAliasHz)
		if err != nil {
			return nil, err
		}
		l := &lead{channel: c, plain: make([]qrs.Rhythm, g.seconds()), alive: findAlive(raw, g.seconds())}
		if l.Lead, err = qrs.NewLead(raw); err != nil {
			return nil, err
		}
		err = stage.Each(ctx, g.seconds(), func() (func(int), error) {
			var s qrs.Searcher
			return func(second int) {
				if end := second * qrs.RateHz; l.alive[second] {
					l.plain[second] = s.Search(l.Lead, end-ecgWindowLen, end)
				}
			}, nil
		})
		if err != nil {
			return nil, err
		}
		leads = append(leads, l)
	}
	return leads, nil
}

// findAlive reports, for each second, whether a lead varies in at least half of the seconds of the window before it.
func findAlive(raw []float64, seconds int) []bool {
	alive, varied := make([]bool, seconds), make([]bool, seconds)
	var count int
	for second := 1; second < seconds; second++ {
		if varied[second] = varies(raw[(second-1)*qrs.RateHz : second*qrs.RateHz]); varied[second] {
			count++
		}
		if second >= WindowSec && varied[second-WindowSec] {
			count--
		}
		alive[second] = second >= leastECGSec && 2*count >= min(second, WindowSec)
	}
	return alive
}

// varies reports whether any two neighbouring samples are present and differ by more than rounding.
func varies(x []float64) bool {
	for i := 1; i < len(x); i++ {
		if math.Abs(x[i]-x[i-1]) > flatShare*math.Abs(x[i]) {
			return true
		}
	}
	return false
}
