package depth

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/agreement"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/depth"
)

// A rescuer is who gives a series: hands or a machine. The algorithms err
// differently on their strokes, so each is scored and warned of by itself.
type rescuer struct {
	// key begins the keys of its measures, and words ends their labels.
	key, words string
	isMachine  bool
}

var rescuers = []rescuer{{key: "manual", words: "by hand"}, {key: "machine", words: "by machine", isMachine: true}}

// byMachine returns 1 for each estimate of a machine's stroke, and 0 for the others.
func (a *analysis) byMachine() []float64 {
	return numbers.Of(a.Estimates, func(e depth.Estimate) float64 {
		if a.SeriesOf(e).ByMachine {
			return 1
		}
		return 0
	})
}

// rescuerMeasures holds the depths of each rescuer against the reference, if it has any of them.
func (a *analysis) rescuerMeasures() []method.Measure {
	var all []method.Measure
	for _, who := range rescuers {
		var estimatesMM, referencesMM []float64
		for i, e := range a.Estimates {
			if a.SeriesOf(e).ByMachine == who.isMachine {
				estimatesMM, referencesMM = append(estimatesMM, e.DepthMM), append(referencesMM, a.matched[i].DepthMM)
			}
		}
		c := &comparison{Pairs: agreement.Pairs{Name: "depth", Unit: "mm"}}
		c.fill(estimatesMM, referencesMM)
		if len(c.errors) == 0 {
			continue
		}
		biasMM, _ := c.Limits()
		all = append(all, []method.Measure{
			{
				Key: who.key + "_depth_error_median_mm", Label: "Median error " + who.words,
				Unit: "mm", Value: c.errorAt(50), Decimals: 1,
			},
			{Key: who.key + "_depth_bias_mm", Label: "Bias " + who.words, Unit: "mm", Value: biasMM, Decimals: 1},
		}...)
	}
	return all
}

// misreadWarnings has a warning for each rescuer of whom the algorithm misreads a tenth of the time or more.
func (a *analysis) misreadWarnings(p depth.Params) []string {
	const allowedShare = 0.1
	var warnings []string
	for _, who := range rescuers {
		own := slices.DeleteFunc(slices.Clone(a.Series), func(s depth.Series) bool { return s.ByMachine != who.isMachine })
		misread := slices.DeleteFunc(slices.Clone(own), func(s depth.Series) bool { return !s.Misread() })
		if len(misread) == 0 || totalSec(misread) < allowedShare*totalSec(own) {
			continue
		}
		longest := slices.MaxFunc(misread, func(a, b depth.Series) int { return cmp.Compare(a.ToSec-a.FromSec, b.ToSec-b.FromSec) })
		warnings = append(warnings, fmt.Sprintf(
			"The algorithm %s misreads the depth in %s of compressions %s: "+
				"from %s it gives %.0f mm, where integration without a filter gives %.0f mm. %s",
			algorithmNames[p.Algorithm], figure.Clock(totalSec(misread), 0), who.words,
			figure.Clock(longest.FromSec, 0), longest.DepthMM, longest.UnfilteredMM, advice(who, p)))
	}
	return warnings
}

func totalSec(all []depth.Series) (sec float64) {
	for _, s := range all {
		sec += s.ToSec - s.FromSec
	}
	return sec
}

// advice names the likely cause of a misreading, and what to try.
func advice(who rescuer, p depth.Params) string {
	switch {
	case who.isMachine && p.Algorithm == depth.Spectral:
		return "A piston's flat-topped stroke needs more harmonics: try 9, as cpr-quality takes."
	case who.isMachine:
		return "The high-pass bends a piston's flat-topped stroke: try sa with 9 harmonics."
	case p.Algorithm == depth.Spectral:
		return "Try more harmonics or a shorter window."
	}
	return "Try another high-pass, or sa."
}

// deviceWarnings warns if the reference itself is far from the unfiltered depths of a machine.
// A defibrillator filters its accelerometer too, and so is no truth for a flat-topped stroke.
func (a *analysis) deviceWarnings(in method.Input) []string {
	if len(in.Channels[method.Depth]) > 0 {
		return nil
	}
	var deviceMM, unfilteredMM []float64
	for i, e := range a.Estimates {
		if s := a.SeriesOf(e); s.ByMachine && !math.IsNaN(a.matched[i].DepthMM+s.UnfilteredMM) {
			deviceMM, unfilteredMM = append(deviceMM, a.matched[i].DepthMM), append(unfilteredMM, s.UnfilteredMM)
		}
	}
	device := depth.Series{DepthMM: numbers.Mean(deviceMM), UnfilteredMM: numbers.Mean(unfilteredMM)}
	if !device.Misread() {
		return nil
	}
	return []string{fmt.Sprintf("By machine the device states %.0f mm, where integration without a filter gives %.0f mm. "+
		"It may misread a flat-topped stroke itself, so go by the error by hand.", device.DepthMM, device.UnfilteredMM)}
}
