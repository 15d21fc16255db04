package pressure

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/simulate"
)

// The channels of a simulated case.
const simulatedTTI, simulatedABP, simulatedECG, simulatedRAP = 1, 2, 3, 5

// simulated returns a short case. Every other seed has a vasopressor, and every third a ROSC at 170 /min.
func simulated(tb testing.TB, preset string, seed int) *simulate.Case {
	tb.Helper()
	p, err := simulate.Preset(preset)
	if err != nil {
		tb.Fatal(err)
	}
	p.Seed, p.RAPAndCO2 = seed, true
	p.BaselineSec, p.HandsOffSec, p.CPRSec, p.PostROSCSec = 40, 30, 150, 40
	p.VasopressorMmHg, p.VasopressorDelaySec = float64(seed%2)*20, 20
	if seed%3 == 0 {
		p.PulseRatePerMin = 170
	}
	made, err := simulate.Run(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return made
}

// A tally compares cycles with the true ones of one stage of a case.
type tally struct {
	truths, found, rightKind       int
	systolic, diastolic, mean, cpp []float64
}

// add takes a true cycle as found if exactly one peaks within it.
func (s *tally) add(truth simulate.Cycle, r *Result) {
	s.truths++
	within := peaking(r, truth.FromSec, truth.ToSec)
	if len(within) != 1 {
		return
	}
	c := within[0]
	s.found++
	if truth.Compression == (c.Kind == Compression) {
		s.rightKind++
	}
	s.systolic = append(s.systolic, c.Arterial.Systolic-truth.Arterial.SystolicMmHg)
	s.diastolic = append(s.diastolic, c.Arterial.Diastolic-truth.Arterial.DiastolicMmHg)
	s.mean = append(s.mean, c.Arterial.Mean-truth.Arterial.MeanMmHg)
	s.cpp = append(s.cpp, c.Arterial.Diastolic-c.Venous.Diastolic-truth.PerfusionMmHg())
}

func rms(x []float64) float64 { return math.Sqrt(stat.MomentAbout(2, x, 0, nil)) }

func (s *tally) String() string {
	text := fmt.Sprintf("%d, found %.1f %%, right kind %.1f %%; bias and RMS error",
		s.truths, percent(s.found, s.truths), percent(s.rightKind, s.found))
	for i, errors := range [][]float64{s.systolic, s.diastolic, s.mean, s.cpp} {
		name := [...]string{"systolic", "diastolic", "mean", "cpp"}[i]
		text += fmt.Sprintf(" %s %.1f %.1f", name, stat.Mean(errors, nil), rms(errors))
	}
	return text
}

const inArrest, overHeartbeat, beats = "in arrest", "over a heartbeat", "beats"

// stageOf tells compressions in arrest from those over a beating heart, and from beats.
func stageOf(made *simulate.Case, truth simulate.Cycle) string {
	next, _ := slices.BinarySearch(made.BeatsSec, truth.FromSec-1)
	switch {
	case !truth.Compression:
		return beats
	case next < len(made.BeatsSec) && made.BeatsSec[next] < truth.ToSec:
		return overHeartbeat
	}
	return inArrest
}

// A bound is the least share found and of the right kind, in percent, and the greatest RMS error of diastole and CPP in mmHg.
type bound struct{ found, rightKind, diastolic float64 }

// The constants were chosen on seeds 1 to 6, with the results of these in view.
func TestSimulatedTruth(t *testing.T) {
	var cases []*simulate.Case
	for seed := 101; seed <= 106; seed++ {
		cases = append(cases, simulated(t, "automated", seed), simulated(t, "manual", seed))
	}
	guided := map[string]bound{inArrest: {99.5, 99.5, 0.5}, overHeartbeat: {98, 99, 7}, beats: {96, 99, 2}}
	alone := map[string]bound{inArrest: {99.5, 99, 0.3}, overHeartbeat: {95, 0, 8}, beats: {96, 98, 2}}
	marked := map[string]bound{inArrest: {99.5, 99, 0.3}, overHeartbeat: {95, 99, 8}, beats: {96, 80, 2}}
	withECG := map[string]bound{inArrest: {99.5, 99, 0.3}, overHeartbeat: {95, 18, 8}, beats: {96, 99, 2}}
	withBoth := map[string]bound{inArrest: {99.5, 99, 0.3}, overHeartbeat: {95, 94, 8}, beats: {96, 96, 2}}
	for _, setup := range []struct {
		name                                      string
		hasReference, hasVenous, hasECG, hasMarks bool
		bounds                                    map[string]bound
	}{
		{name: "reference and both lines", hasReference: true, hasVenous: true, bounds: guided},
		{name: "both lines", hasVenous: true, bounds: guided},
		{name: "arterial line", bounds: alone},
		{name: "arterial line and marks", hasMarks: true, bounds: marked},
		{name: "arterial line and ECG", hasECG: true, bounds: withECG},
		{name: "arterial line, ECG and marks", hasECG: true, hasMarks: true, bounds: withBoth},
	} {
		tallies := map[string]*tally{inArrest: {}, overHeartbeat: {}, beats: {}}
		var surplus, all int
		var outSec float64
		for _, made := range cases {
			in := trial{arterial: made.Recording.Channels[simulatedABP]}
			if setup.hasVenous {
				in.venous = made.Recording.Channels[simulatedRAP]
			}
			if setup.hasReference {
				in.reference = impedance(t, made.Recording.Channels[simulatedTTI])
			}
			if setup.hasECG {
				in.ecg = made.Recording.Channels[simulatedECG]
			}
			if setup.hasMarks {
				in.events = made.Recording.Events
			}
			r := in.run(t)
			all += len(r.Cycles)
			surplus += len(r.Cycles)
			for _, truth := range made.Cycles {
				tallies[stageOf(made, truth)].add(truth, r)
				surplus -= min(1, len(peaking(r, truth.FromSec, truth.ToSec)))
			}
			outSec += leftOutSec(r.Arterial, 0, math.Inf(1)) + leftOutSec(r.Venous, 0, math.Inf(1))
		}
		t.Logf("%s: %d of %d cycles are surplus, and %.0f s are left out", setup.name, surplus, all, outSec)
		if percent(surplus, all) > 2 || outSec > 45 {
			t.Errorf("%s: too much is surplus or left out", setup.name)
		}
		for stage, want := range setup.bounds {
			got := tallies[stage]
			t.Logf("  %s: %v", stage, got)
			if !(percent(got.found, got.truths) >= want.found && percent(got.rightKind, got.found) >= want.rightKind &&
				rms(got.systolic) < 0.5 && rms(got.diastolic) <= want.diastolic &&
				(!setup.hasVenous || rms(got.cpp) <= want.diastolic)) {
				t.Errorf("%s, %s: want %+v", setup.name, stage, want)
			}
		}
	}
}
