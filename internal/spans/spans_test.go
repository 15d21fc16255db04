package spans

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

const seconds = 40

// randomSet returns a set of whole seconds, and for each second whether it is in it.
func randomSet(random *rand.Rand) (Set, [seconds]bool) {
	var (
		all []Span
		in  [seconds]bool
	)
	for range random.IntN(7) {
		from := random.IntN(seconds)
		to := min(seconds, from+random.IntN(9))
		all = append(all, Span{float64(from), float64(to)})
		for sec := from; sec < to; sec++ {
			in[sec] = true
		}
	}
	return Union(all...), in
}

func TestSetsAgreeWithListsOfSeconds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		a, inA := randomSet(random)
		b, inB := randomSet(random)
		var sum float64
		for i := range seconds {
			sec := float64(i)
			if a.Holds(sec) != inA[i] || a.Without(b).Holds(sec) != (inA[i] && !inB[i]) ||
				a.Intersect(b).Holds(sec) != (inA[i] && inB[i]) || a.SecBetween(0, sec) != sum {
				t.Fatalf("%v and %v are wrong at %g s", a, b, sec)
			}
			if inA[i] {
				sum++
			}
		}
		if a.Sec() != sum {
			t.Fatalf("%v lasts %g s", a, a.Sec())
		}
	}
}

func TestSetsOfSamplesAndEvents(t *testing.T) {
	c := signal.Channel{RateHz: 2, StartSec: 10, Samples: []float64{1, 0, math.NaN(), 1, 1}}
	positive := Where(c, func(v float64) bool { return v > 0 })
	if !slices.Equal(positive, Set{{10, 10.5}, {11.5, 12.5}}) || !slices.Equal(positive.Lasting(1), Set{{11.5, 12.5}}) {
		t.Errorf("the positive samples are at %v", positive)
	}
	events := []signal.Event{{TimeSec: 1, DurationSec: 2, Label: "Exclude"}, {TimeSec: 5, DurationSec: 2, Label: "note"}}
	if excluded := Labelled(events, signal.LabelExclude); !slices.Equal(excluded, Set{{1, 3}}) {
		t.Errorf("%v is excluded", excluded)
	}
}
