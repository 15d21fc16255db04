package motion_test

import (
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/motion"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/control"
	"github.com/roscope/roscope/testdata/shared"
)

var evaluate = flag.Bool("evaluate", false, "choose the track's parameters leaving one treadmill run out")

func open(t *testing.T, path string, rateHz float64) []signal.Channel {
	t.Helper()
	recording, err := format.Open(t.Context(), path, format.Options{RateHz: rateHz})
	if err != nil {
		t.Fatal(err)
	}
	return recording.Channels
}

type treadmillRun struct {
	name        string
	channels    []signal.Channel
	truthPerMin []float64
}

func treadmill(t *testing.T) []treadmillRun {
	t.Helper()
	var runs []treadmillRun
	for _, name := range []string{"01_TYPE01", "03_TYPE02", "05_TYPE02", "07_TYPE02", "09_TYPE02", "11_TYPE02"} {
		stem := filepath.Join(shared.Path(t, "data/treadmill"), "DATA_"+name)
		runs = append(runs, treadmillRun{name[:2], open(t, stem+".mat", 125), open(t, stem+"_BPMtrace.mat", 0.5)[0].Samples})
	}
	return runs
}

func (r treadmillRun) input(ppgs ...int) motion.Input {
	in := motion.Input{ECG: r.channels[0], References: r.channels[3:]}
	for _, i := range ppgs {
		in.PPGs = append(in.PPGs, r.channels[i])
	}
	return in
}

func (r treadmillRun) meanError(t *testing.T, perMin []float64) float64 {
	t.Helper()
	if len(perMin) != len(r.truthPerMin) {
		t.Fatalf("run %s has %d windows, and its truth %d", r.name, len(perMin), len(r.truthPerMin))
	}
	return floats.Distance(perMin, r.truthPerMin, 1) / float64(len(perMin))
}

func TestTreadmill(t *testing.T) {
	var ecgErrors, changesPercent []float64
	for _, r := range treadmill(t) {
		p := motion.DefaultParams()
		result := run(t, r.input(1), p)
		trackError := r.meanError(t, result.Track.RatePerMin.Samples)
		fromECG := make([]float64, len(r.truthPerMin))
		for i := range fromECG {
			from, _ := slices.BinarySearch(result.RPeaksSec, float64(2*i))
			to, _ := slices.BinarySearch(result.RPeaksSec, float64(2*i+8))
			fromECG[i] = 60 * float64(to-from-1) / (result.RPeaksSec[to-1] - result.RPeaksSec[from])
		}
		ecgError, e := r.meanError(t, fromECG), result.Evaluate(p.Calibration)
		t.Logf("run %s: track %.2f, R-peaks %.2f /min; %s, steady motion %.0f %%, steps %.0f /min; ΔIBI %.0f, %.0f, %.0f ms; pA %.0f, %.0f %%",
			r.name, trackError, ecgError, result.Reference.Name, 100*e.MotionShare, e.StepRatePerMin,
			1000*e.Rest.ErrorSec, 1000*e.Before.ErrorSec, 1000*e.After.ErrorSec, 100*e.Before.AssociatedShare, 100*e.After.AssociatedShare)
		if !(trackError < 0.8 && e.StepRatePerMin > 120 && e.StepRatePerMin < 190) {
			t.Errorf("run %s is out of bounds", r.name)
		}
		changePercent := 100 * (e.After.ErrorSec/e.Before.ErrorSec - 1)
		if !(changePercent < 0 && e.After.AssociatedShare > 0.8) {
			t.Errorf("run %s: cancelling does not narrow the range of ΔIBI, or loses pulses", r.name)
		}
		ecgErrors, changesPercent = append(ecgErrors, ecgError), append(changesPercent, changePercent)
	}
	near(t, "the mean error of the R-peaks' rate", stat.Mean(ecgErrors, nil), 0, 1)
	mean := stat.Mean(changesPercent, nil)
	if t.Logf("the range of ΔIBI changes by %.0f %%", mean); !(mean <= -26) {
		t.Error("that is less than the thesis's 26 %")
	}
}

func clearPercent(track *motion.Track) float64 {
	return 100 * float64(track.Count(motion.Clear)) / float64(len(track.Verdicts))
}

// Runs 1, 3 and 5 had a part in choosing what a clear rate is, so the others are scored.
func TestTreadmillVerdictsAndControls(t *testing.T) {
	p := motion.DefaultParams()
	for i, r := range treadmill(t)[3:] {
		in := r.input(1)
		track := run(t, in, p).Track
		var worstPerMin float64
		for row, verdict := range track.Verdicts {
			if verdict == motion.Clear {
				worstPerMin = max(worstPerMin, math.Abs(track.RatePerMin.Samples[row]-r.truthPerMin[row]))
			}
		}
		t.Logf("run %s: %.0f %% clear, and off by at most %.1f /min there", r.name, clearPercent(track), worstPerMin)
		if clearPercent(track) < 40 || track.MostlyDoubtful() || worstPerMin > 5 {
			t.Errorf("run %s has too few clear rates, or wrong ones", r.name)
		}
		for _, c := range control.Noises(r.channels[1], uint64(i)) {
			in.PPGs = []signal.Channel{c.Channel}
			track := run(t, in, p).Track
			errorPerMin := r.meanError(t, track.RatePerMin.Samples)
			t.Logf("  %s: %.0f %% clear, off by %.0f /min", c.Name, clearPercent(track), errorPerMin)
			if clearPercent(track) > 5 || !track.MostlyDoubtful() || !(errorPerMin > 10) {
				t.Errorf("run %s: %s passes for a pulse", r.name, c.Name)
			}
		}
	}
}

// TestLeavingOneRunOut scores each run with the parameters that are best on the
// other five, over all three choices of PPG.
func TestLeavingOneRunOut(t *testing.T) {
	if !*evaluate {
		t.Skip("needs -evaluate")
	}
	var grid []motion.Params
	for _, margin := range []float64{0, 2, 4, 8} {
		for _, drift := range []float64{2, 3, 5} {
			for _, floor := range []float64{0.1, 0.3, 1} {
				p := motion.DefaultParams()
				p.Track.MarginSec, p.Track.DriftPerMin, p.Track.Floor = margin, drift, floor
				grid = append(grid, p)
			}
		}
	}
	causal := motion.DefaultParams()
	causal.Track.MarginSec, causal.Track.LookAheadSec = 0, 0
	all := append(slices.Clone(grid), motion.DefaultParams(), causal)
	runs, choices := treadmill(t), [][]int{{1}, {2}, {1, 2}}
	errors, totals := map[[3]int]float64{}, make([][]float64, len(runs))
	for i, r := range runs {
		totals[i] = make([]float64, len(all))
		for c, ppgs := range choices {
			analyzer := motion.NewAnalyzer(r.input(ppgs...))
			for k, p := range all {
				result, err := analyzer.Run(t.Context(), p)
				if err != nil {
					t.Fatal(err)
				}
				errors[[3]int{i, c, k}] = r.meanError(t, result.Track.RatePerMin.Samples)
				totals[i][k] += errors[[3]int{i, c, k}]
			}
		}
	}
	chosen := make([]int, len(runs))
	for i := range runs {
		others := make([]float64, len(grid))
		for _, total := range slices.Delete(slices.Clone(totals), i, i+1) {
			floats.Add(others, total[:len(grid)])
		}
		chosen[i] = floats.MinIdx(others)
		t.Logf("without run %s: %+v", runs[i].name, grid[chosen[i]].Track)
	}
	for c, ppgs := range choices {
		var leftOut, defaults, causals []float64
		for i := range runs {
			leftOut = append(leftOut, errors[[3]int{i, c, chosen[i]}])
			defaults, causals = append(defaults, errors[[3]int{i, c, len(grid)}]), append(causals, errors[[3]int{i, c, len(grid) + 1}])
		}
		t.Logf("PPG %v: left out %.2f %.2f; defaults %.2f; without looking ahead %.2f", ppgs, stat.Mean(leftOut, nil), leftOut, stat.Mean(defaults, nil), stat.Mean(causals, nil))
		if !(stat.Mean(leftOut, nil) < 2.3) {
			t.Errorf("PPG %v misses 2.3 /min", ppgs)
		}
	}
}

func TestRedAndInfrared(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(shared.Path(t, "data/red-ir"), "*.csv"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no recordings: %v", err)
	}
	var stated, measured, controlled []float64
	for _, path := range paths {
		var clock, spo2 int
		if _, err := fmt.Sscanf(filepath.Base(path), "%d-%d", &clock, &spo2); err != nil {
			t.Fatal(err)
		}
		var in motion.Input
		for _, c := range open(t, path, 0) {
			switch {
			case c.Name == "LEDC1":
				in.PPGs = append(in.PPGs, c)
			case c.Name == "LEDC2":
				in.Red = c
			case strings.HasPrefix(c.Name, "ACC"):
				in.References = append(in.References, c)
			}
		}
		p := motion.DefaultParams()
		beats := run(t, in, p).After
		stated, measured = append(stated, float64(spo2)), append(measured, beats.MedianSpO2(p.Calibration))
		t.Logf("%s: %.1f %% from %d beats", filepath.Base(path), measured[len(measured)-1], len(beats.All))
		near(t, filepath.Base(path), measured[len(measured)-1], float64(spo2), 8)

		// With infrared for both colours the ratio is 1, whatever the saturation.
		in.Red = in.PPGs[0]
		controlled = append(controlled, run(t, in, p).After.MedianSpO2(p.Calibration))
	}
	controlRMS := floats.Distance(stated, controlled, 2) / math.Sqrt(float64(len(paths)))
	if t.Logf("with infrared for red, RMS error %.1f %%", controlRMS); !(controlRMS > 8) {
		t.Error("SpO2 follows the stated values without the red PPG")
	}
	rms, correlation := floats.Distance(stated, measured, 2)/math.Sqrt(float64(len(paths))), stat.Correlation(stated, measured, nil)
	if t.Logf("RMS error %.1f %%, r = %.2f", rms, correlation); !(rms < 4 && correlation > 0.9) {
		t.Error("SpO2 does not follow the stated values")
	}
}
