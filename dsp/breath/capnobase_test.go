package breath

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/testdata/control"
)

// The CapnoBase cases that were looked at while the rules were made, and those that were not.
var (
	developed = []string{"0009", "0103", "0148"}
	setAside  = []string{"0023", "0121", "0311"}
)

var compressionsPerMin = []float64{80, 110, 140}

func TestCapnoBaseCleanAndAsMixtures(t *testing.T) {
	for name, ids := range map[string][]string{"developed": developed, "set aside": setAside} {
		t.Run(name, func(t *testing.T) {
			var clean tally
			mixed := make([]tally, len(chops))
			for _, id := range ids {
				m := capnoBase(t, id)
				clean.add(m.truthSec, times(find(t, m.Channel, CO2)), toleranceSec)
				for k, how := range chops {
					for _, perMin := range compressionsPerMin {
						mixed[k].add(m.truthSec, times(find(t, m.chopped(how, perMin).Channel, CO2)), toleranceSec)
					}
				}
			}
			clean.expect(t, "clean", 99)
			for k, how := range chops {
				mixed[k].expect(t, "mixture, "+how.name, 97)
			}
		})
	}
}

func TestAnotherCasesMarksDoNotFit(t *testing.T) {
	var s tally
	s.add(capnoBase(t, "0103").truthSec, times(find(t, capnoBase(t, "0009").Channel, CO2)), toleranceSec)
	t.Logf("%d of %d marks are met", s.pairs, s.truths)
	if s.pairs > s.truths/2 {
		t.Error("the score does not depend on the signal")
	}
}

// The bounds under 97 % are misses of the target, which docs/methods/ventilation.md reports.
func TestCapnoBaseAtOtherSpeeds(t *testing.T) {
	var cases []marked
	for _, id := range developed {
		cases = append(cases, capnoBase(t, id))
	}
	for _, c := range []struct{ perMin, leastMixed float64 }{{7, 97}, {12, 99}, {30, 99}, {40, 99}, {50, 97}, {60, 78}} {
		var clean, mixed tally
		for _, m := range cases {
			m = m.atRate(c.perMin)
			clean.add(m.truthSec, times(find(t, m.Channel, CO2)), toleranceSec)
			for _, how := range chops {
				for _, perMin := range compressionsPerMin {
					mixed.add(m.truthSec, times(find(t, m.chopped(how, perMin).Channel, CO2)), toleranceSec)
				}
			}
		}
		clean.expect(t, fmt.Sprintf("%g /min, clean", c.perMin), 99)
		mixed.expect(t, fmt.Sprintf("%g /min, mixtures", c.perMin), c.leastMixed)
	}
}

func TestNeitherSizeNorSamplingRateMatters(t *testing.T) {
	m := capnoBase(t, "0103").chopped(chops[2], 100)
	want := times(find(t, m.Channel, CO2))
	for _, factor := range []float64{1e-4, 7.5, 1e6} {
		scaled := series.Like(m.Channel, "", floats.ScaleTo(make([]float64, len(m.Samples)), factor, m.Samples))
		var s tally
		s.add(want, times(find(t, scaled, CO2)), 0.05)
		s.expect(t, fmt.Sprint("times ", factor), 100)
	}
	for _, rateHz := range []float64{10, 20, 62.5} {
		var s tally
		s.add(m.truthSec, times(find(t, resample(m.Channel, rateHz), CO2)), toleranceSec)
		s.expect(t, fmt.Sprint(rateHz, " Hz"), 99)
	}
}

// A mean would halve the plateau.
func TestChoppingHardlyLowersTheEndTidalValue(t *testing.T) {
	m := capnoBase(t, "0148")
	median := func(r *Result) float64 {
		var values []float64
		for _, b := range r.Breaths {
			values = append(values, b.EndTidal)
		}
		return series.Median(values)
	}
	plateau := series.Quantile(0.97, m.Samples)
	for _, how := range append([]chop{{name: "clean"}}, chops...) {
		for _, perMin := range compressionsPerMin {
			if got := median(find(t, m.chopped(how, perMin).Channel, CO2)); !(math.Abs(got/plateau-1) < 0.02) {
				t.Errorf("%s at %g /min: EtCO2 is %.2f, and the plateau %.2f", how.name, perMin, got, plateau)
			}
		}
	}
}

func TestNoiseAndAFlatLineHaveNoBreaths(t *testing.T) {
	like := capnoBase(t, developed[0]).Channel
	for kind := CO2; kind <= Impedance; kind++ {
		for seed := range uint64(3) {
			for _, c := range control.All(like, 7+seed) {
				if found := find(t, c.Channel, kind).Breaths; len(found) > 0 {
					t.Errorf("%s as kind %d has %d breaths", c.Name, kind, len(found))
				}
			}
		}
	}
}
