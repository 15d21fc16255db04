package depth_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/depth"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/control"
	"github.com/roscope/roscope/testdata/shared"
)

// In the ZOLL case one count is zollScale m/s², and the device's log says that a machine compresses in this span.
const zollScale, machineFromSec, machineToSec = 0.0376, 2205, 2703

// TestAgainstZOLL prints the real figures of docs/methods/depth.md.
func TestAgainstZOLL(t *testing.T) {
	if testing.Short() {
		t.Skip("a long recording")
	}
	r, err := format.Open(t.Context(), shared.Path(t, "data/human-manual-cpr/ZOLL_test_case.json.bz2"), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	device := depth.FromMarks(slices.DeleteFunc(r.Events, func(e signal.Event) bool { return e.Label != signal.LabelCompression }))
	axes := slices.DeleteFunc(r.Channels, func(c signal.Channel) bool { return c.Name != "CPR Acceleration" })
	analyzer := depth.NewAnalyzer(axes, nil)
	for algorithm, name := range names {
		t.Run(name, func(t *testing.T) { checkAgainstDevice(t, algorithm, run(t, analyzer, algorithm, zollScale), device) })
	}
	t.Run("the device's high-pass", func(t *testing.T) {
		checkDeviceModel(t, run(t, analyzer, int(depth.LinearFilter), zollScale), device)
	})
	t.Run("the fitted scale", func(t *testing.T) {
		if scale := run(t, depth.NewAnalyzer(axes, device), 0, 0).Scale; !(math.Abs(scale/zollScale-1) < 0.015) {
			t.Errorf("it is %g, and the manual CPR alone gives %g", scale, zollScale)
		}
	})
	t.Run("controls", func(t *testing.T) {
		for _, c := range control.All(axes[0].Slice(0, 1400), 1) {
			analyzer := depth.NewAnalyzer([]signal.Channel{c.Channel}, nil)
			for algorithm, name := range names {
				if n := len(run(t, analyzer, algorithm, zollScale).Estimates); n > 0 {
					t.Errorf("%s gives %d depths with %s", c.Name, n, name)
				}
			}
		}
	})
}

// byRescuer splits the estimates as the result does.
func byRescuer(r *depth.Result) (byHand, byMachine []depth.Estimate) {
	isMachine := func(e depth.Estimate) bool { return r.SeriesOf(e).ByMachine }
	isHand := func(e depth.Estimate) bool { return !isMachine(e) }
	return slices.DeleteFunc(slices.Clone(r.Estimates), isMachine), slices.DeleteFunc(slices.Clone(r.Estimates), isHand)
}

func medianMM(all []depth.Estimate) float64 {
	mm := make([]float64, len(all))
	for i, e := range all {
		mm[i] = e.DepthMM
	}
	return series.Median(mm)
}

func checkAgainstDevice(t *testing.T, algorithm int, r *depth.Result, device []depth.Estimate) {
	t.Helper()
	// By hand, sa has our aim, and the others have the paper's depth errors. By machine all
	// miss those, and zcv misses the paper's rate too: such bounds are the misses that the docs state.
	want := []struct{ handMM, handPerMin, machineMM, machinePerMin float64 }{
		depth.Spectral:     {2, 1.5, 9, 1.5},
		depth.LinearFilter: {3.1, 1.7, 7, 1.7},
		depth.ZeroCrossing: {3.4, 2.5, 16, 6},
	}[algorithm]
	byHand, byMachine := byRescuer(r)
	handMM, handPerMin := unsignedErrors(byHand, device)
	machineMM, machinePerMin := unsignedErrors(byMachine, device)
	t.Logf("by hand, %d estimates: %.2f mm, %.2f /min; by machine, %d: %.2f mm, %.2f /min, at a depth of %.1f mm",
		len(byHand), series.Median(handMM), series.Median(handPerMin),
		len(byMachine), series.Median(machineMM), series.Median(machinePerMin), medianMM(byMachine))
	if !(series.Median(handMM) <= want.handMM && series.Median(handPerMin) <= want.handPerMin) ||
		!(series.Median(machineMM) <= want.machineMM && series.Median(machinePerMin) <= want.machinePerMin) {
		t.Errorf("want at most %+v", want)
	}

	// The control is the best answer that needs no accelerometer: the device's own median throughout.
	guesses := slices.Clone(byHand)
	typicalMM := medianMM(depth.Match(byHand, device))
	for i := range guesses {
		guesses[i].DepthMM = typicalMM
	}
	guessMM, _ := unsignedErrors(guesses, device)
	t.Logf("always %.0f mm: %.2f mm", typicalMM, series.Median(guessMM))
	if !(series.Median(guessMM) > want.handMM) {
		t.Error("a constant depth passes too")
	}

	var mistaken int
	for _, e := range r.Estimates {
		if r.SeriesOf(e).ByMachine != (e.TimeSec > machineFromSec && e.TimeSec < machineToSec) {
			mistaken++
		}
	}
	t.Logf("%d of %d estimates have another rescuer than in the log", mistaken, len(r.Estimates))
	if mistaken > len(r.Estimates)/50 {
		t.Error("that is over 2 %")
	}
}

// checkDeviceModel holds the docs' account of the device: that it integrates behind a causal
// high-pass. The model's scale is fitted by hand, and it must then predict the device by machine.
func checkDeviceModel(t *testing.T, r *depth.Result, device []depth.Estimate) {
	t.Helper()
	modelled := r.Acceleration
	highPass, err := filter.HighPass(3, 1, modelled.RateHz)
	if err != nil {
		t.Fatal(err)
	}
	modelled.Samples = series.PerStretch(modelled.Samples, func(x []float64) []float64 {
		y := highPass.Apply(slices.Concat([]float64{0}, x))[1:]
		return floats.CumSum(y, floats.CumSum(y, y))
	})
	byHand, byMachine := byRescuer(r)
	for _, strokes := range [][]depth.Estimate{byHand, byMachine} {
		for i, e := range strokes {
			extent := modelled.Slice(e.FromSec, e.ToSec).Stats()
			strokes[i].DepthMM = extent.Max - extent.Min
		}
	}
	scale := medianMM(depth.Match(byHand, device)) / medianMM(byHand)
	var unfilteredMM []float64
	for i, e := range byMachine {
		byMachine[i].DepthMM *= scale
		unfilteredMM = append(unfilteredMM, r.SeriesOf(e).UnfilteredMM)
	}
	errorsMM, _ := unsignedErrors(byMachine, device)
	deviceMM := medianMM(depth.Match(byMachine, device))
	t.Logf("the device has %.1f mm, the model %.1f with a median error of %.1f, and no filter gives %.1f",
		deviceMM, medianMM(byMachine), series.Median(errorsMM), series.Median(unfilteredMM))
	if !(series.Median(errorsMM) < 2 && deviceMM > series.Median(unfilteredMM)+8) {
		t.Error("the high-pass does not explain the difference")
	}
}
