package breath

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// toleranceSec is how far a breath may be from its mark, as in Leturiondo et al. 2017.
const toleranceSec = 0.5

// marked is a signal with the true starts of its inspirations.
type marked struct {
	signal.Channel
	truthSec []float64
}

func open(t *testing.T, name string) *signal.Recording {
	t.Helper()
	r, err := format.Open(t.Context(), shared.Path(t, name), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func named(t *testing.T, r *signal.Recording, name string) signal.Channel {
	t.Helper()
	i := slices.IndexFunc(r.Channels, func(c signal.Channel) bool { return c.Name == name })
	if i < 0 {
		t.Fatalf("there is no channel %q", name)
	}
	return r.Channels[i]
}

// capnoBase returns a case's capnogram, at a third of its rate to save time, with the rater's marks.
func capnoBase(t *testing.T, id string) marked {
	t.Helper()
	r := open(t, "capnobase/"+id+"_8min.mat")
	m := marked{Channel: resample(named(t, r, "co2"), 100)}
	for _, e := range r.Events {
		if e.Label == "breath" {
			m.truthSec = append(m.truthSec, e.TimeSec)
		}
	}
	return m
}

// atRate returns the signal played faster or slower, so that it has that many breaths a minute.
func (m marked) atRate(perMin float64) marked {
	speed := perMin / (60 * float64(len(m.truthSec)) / m.EndSec())
	m.RateHz *= speed
	m.truthSec = slices.Clone(m.truthSec)
	for k := range m.truthSec {
		m.truthSec[k] /= speed
	}
	return m
}

// A chop is how compressions show in a capnogram: the share of the way by which each pulls the
// plateau down to the baseline, and the baseline up to the plateau.
type chop struct {
	name              string
	plateau, baseline float64
}

var chops = []chop{{"plateau", 0.5, 0}, {"baseline", 0, 0.5}, {"all the way down", 1, 0}, {"both", 0.8, 0.3}}

// chopped returns a mixture of a capnogram and compressions by hand: each differs from the rate by
// 4 % and in force by 10 %, and they pause for 5 s in every 40.
func (m marked) chopped(how chop, perMin float64) marked {
	random := rand.New(rand.NewPCG(uint64(perMin), 1))
	start := m.Slice(0, 30).Samples
	low, high := series.Quantile(0.02, start), series.Quantile(0.9, start)
	m.Samples = slices.Clone(m.Samples)
	phase, speed, force := 1.0, 1.0, 1.0
	for i, v := range m.Samples {
		if phase += speed * perMin / 60 / m.RateHz; phase >= 1 {
			phase--
			speed = 1 + 0.04*random.NormFloat64()
			force = min(1, 1+0.1*random.NormFloat64())
			if math.Mod(m.Time(i), 40) > 35 {
				force = 0
			}
		}
		push := force * (1 - math.Cos(2*math.Pi*phase)) / 2
		m.Samples[i] = v - how.plateau*push*(v-low) + how.baseline*(force-push)*max(0, high-v)
	}
	return m
}

func find(t *testing.T, c signal.Channel, kind Kind) *Result {
	t.Helper()
	r, err := NewAnalyzer(c, kind).Run(t.Context(), DefaultParams())
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func times(r *Result) (all []float64) {
	for _, b := range r.Breaths {
		all = append(all, b.TimeSec)
	}
	return all
}

// A tally counts true breaths, found ones, and the pairs of these.
type tally struct {
	truths, found, pairs int
	offSec               float64 // the sum of the pairs' distances
}

// add pairs each found breath with at most one true one, within a tolerance.
func (s *tally) add(truthSec, foundSec []float64, withinSec float64) {
	s.truths += len(truthSec)
	s.found += len(foundSec)
	for len(truthSec) > 0 && len(foundSec) > 0 {
		switch off := foundSec[0] - truthSec[0]; {
		case off < -withinSec:
			foundSec = foundSec[1:]
		case off > withinSec:
			truthSec = truthSec[1:]
		default:
			s.pairs++
			s.offSec += math.Abs(off)
			truthSec, foundSec = truthSec[1:], foundSec[1:]
		}
	}
}

// expect logs the sensitivity and the positive predictive value, and fails if either is under a percentage.
func (s *tally) expect(t *testing.T, name string, leastPercent float64) {
	t.Helper()
	sensitivity, predictive := 100*float64(s.pairs)/float64(s.truths), 100*float64(s.pairs)/float64(s.found)
	t.Logf("%s: %d breaths, sensitivity %.1f %%, predictive value %.1f %%, off by %.2f s",
		name, s.truths, sensitivity, predictive, s.offSec/float64(s.pairs))
	if !(sensitivity >= leastPercent && predictive >= leastPercent) {
		t.Errorf("%s: want %g %% for both", name, leastPercent)
	}
}
