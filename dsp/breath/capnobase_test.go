package breath

import (
	"testing"

	"github.com/roscope/roscope/testdata/control"
)

// developed are the CapnoBase cases that were looked at while the rules were made.
var developed = []string{"0009", "0103", "0148"}

func TestCapnoBaseCleanAndAsMixtures(t *testing.T) {
	var clean, mixed tally
	for _, id := range developed {
		m := capnoBase(t, id)
		clean.add(m.truthSec, times(find(t, m.Channel, CO2)), toleranceSec)
		for _, how := range chops {
			for _, perMin := range []float64{80, 110, 140} {
				mixed.add(m.truthSec, times(find(t, m.chopped(how, perMin).Channel, CO2)), toleranceSec)
			}
		}
	}
	clean.expect(t, "clean", 99)
	mixed.expect(t, "mixtures", 97)
}

func TestNoiseAndAFlatLineHaveNoBreaths(t *testing.T) {
	like := capnoBase(t, developed[0]).Channel
	for kind := CO2; kind <= Impedance; kind++ {
		for _, c := range control.All(like, 7) {
			if found := find(t, c.Channel, kind).Breaths; len(found) > 0 {
				t.Errorf("%s as kind %d has %d breaths", c.Name, kind, len(found))
			}
		}
	}
}
