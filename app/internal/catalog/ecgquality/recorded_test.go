package ecgquality

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/control"
)

// The tests here print the figures of docs/methods/ecg-quality.md. None of their
// recordings had a part in choosing the constants of the locking.

// assess runs the method and logs a row of the figures.
func assess(t *testing.T, name string, in method.Input, values param.Values) (*method.Result, map[string]float64) {
	t.Helper()
	result := methodtest.Run(t, Method, in, values, nil)
	m := methodtest.Measures(result)
	t.Logf("%s: count r = %.2f, %.1f ± %.1f; rate r = %.2f, %.1f ± %.1f; good %.0f %%, cannot tell %.0f %%", name,
		m["count_correlation"], m["count_bias"], m["count_limits"],
		m["rate_correlation"], m["rate_bias_per_min"], m["rate_limits_per_min"],
		m["good_epochs_percent"], m["cannot_tell_percent"])
	return result, m
}

func openLong(t *testing.T, name string) *signal.Recording {
	t.Helper()
	if testing.Short() {
		t.Skip("the recording is long")
	}
	return methodtest.Recorded(t, name, 0)
}

// withoutArtifact returns real ECGs of people who had no compressions.
func withoutArtifact(t *testing.T, like signal.Channel) []control.Control {
	t.Helper()
	other := func(name string, c signal.Channel) control.Control {
		resampled, err := filter.Resample(c, like.RateHz)
		if err != nil {
			t.Fatal(err)
		}
		return control.Control{Name: name, Channel: control.Looped(like, resampled.Samples)}
	}
	return []control.Control{
		other("a heart at 72 /min", methodtest.Recorded(t, "icu/v648s/580.hea", 0).Channels[0]),
		other("a heart at 113 /min", methodtest.Recorded(t, "icu/v154s/602.hea", 0).Channels[0]),
		other("VF", methodtest.Recorded(t, "vf-ecg/cu07m.mat", 250).Channels[0].Slice(184, 344)),
	}
}

// checkFails wants a result without count correlation or rate, which says why.
func checkFails(t *testing.T, in method.Input, c control.Control, mostGoodPercent float64) {
	t.Helper()
	result, m := assess(t, c.Name, methodtest.With(in, method.ECG, c.Channel), nil)
	claims := slices.ContainsFunc([]string{"count_correlation", "rate_correlation", "compression_rate_per_min"},
		func(key string) bool { return !math.IsNaN(m[key]) })
	if claims || !(m["good_epochs_percent"] <= mostGoodPercent) || !methodtest.Warns(result, "does not show") {
		t.Errorf("%s passes for the real ECG: %v, %q", c.Name, m, result.Warnings)
	}
}

// checkFailsWithoutArtifact allows noise no good epoch. A heart may keep step with the compressions for a while.
func checkFailsWithoutArtifact(t *testing.T, in method.Input) {
	t.Helper()
	recorded := in.Channels[method.ECG][0]
	for _, c := range control.All(recorded, 1) {
		checkFails(t, in, c, 0)
	}
	for _, c := range withoutArtifact(t, recorded) {
		checkFails(t, in, c, 10)
	}
}

func TestTheZOLLCaseAndItsControls(t *testing.T) {
	recording := openLong(t, "human-manual-cpr/ZOLL_test_case.json.bz2")
	_, m := assess(t, "as recorded", methodtest.Input(recording), nil)
	if !(m["count_correlation"] >= 0.82 && m["rate_correlation"] >= 0.92 && m["cannot_tell_percent"] <= 20) {
		t.Error("the correlations are below the paper's 0.82 and 0.92, or rest on too few epochs")
	}

	byHand := methodtest.Input(recording.Slice(0, 1400))
	recorded := byHand.Channels[method.ECG][0]
	if _, m = assess(t, "its manual CPR", byHand, nil); !(m["good_epochs_percent"] >= 75) {
		t.Error("the real ECG fails like its controls")
	}
	checkFailsWithoutArtifact(t, byHand)
	checkFails(t, byHand, control.Control{Name: "the ECG of 5 min later", Channel: control.Shifted(recorded, 300)}, 10)
	checkFails(t, byHand, control.Control{Name: "the ECG of 20 s later", Channel: control.Shifted(recorded, 20)}, 30)

	// The docs state two controls that pass. They are held here so that the docs stay true.
	noise := methodtest.With(byHand, method.ECG, control.Noises(recorded, 1)[0].Channel)
	if _, m = assess(t, "white noise, locking_min=0", noise, param.Values{"locking_min": 0}); !(m["count_correlation"] > 0.82) {
		t.Error("noise fails without the locking too")
	}
	byMachine := methodtest.Input(recording.Slice(2207, 2701))
	assess(t, "its mechanical CPR", byMachine, nil)
	later := methodtest.With(byMachine, method.ECG, control.Shifted(byMachine.Channels[method.ECG][0], 20))
	if _, m = assess(t, "that with the ECG of 20 s later", later, nil); !(m["good_epochs_percent"] > 30) {
		t.Error("a machine's artefact of another time is told from the right one")
	}
}

func TestTheAnimalAndItsControls(t *testing.T) {
	recording := openLong(t, "animal-vf/LP15.tar.gz")
	if _, m := assess(t, "as recorded", methodtest.Input(recording), nil); !(m["count_correlation"] >= 0.82) {
		t.Error("the correlation is below the paper's 0.82")
	}
	checkFailsWithoutArtifact(t, methodtest.Input(recording.Slice(7700, 8400)))
}

func TestNoiseForTheImpedanceIsNoCPR(t *testing.T) {
	in := methodtest.InputOfRoles(methodtest.Recorded(t, "human-manual-cpr/excerpt.csv", 0), method.ECG, method.TTI)
	for _, c := range control.Noises(in.Channels[method.TTI][0], 1) {
		result := methodtest.Run(t, Method, methodtest.With(in, method.TTI, c.Channel), nil, nil)
		if n := methodtest.Measures(result)["compressions"]; n > 0 || len(result.Warnings) == 0 {
			t.Errorf("%s gives %g compressions, and the warnings %q", c.Name, n, result.Warnings)
		}
	}
}

func TestAnECGThatTurnsToNoiseCannotTellFromThere(t *testing.T) {
	const lostSec = 120
	in := methodtest.Input(methodtest.Recorded(t, "human-manual-cpr/excerpt.csv", 0))
	recorded := in.Channels[method.ECG][0]
	spoilt := control.Noises(recorded, 1)[0].Channel
	copy(spoilt.Samples, recorded.Slice(0, lostSec).Samples)
	result := methodtest.Run(t, Method, methodtest.With(in, method.ECG, spoilt), nil, nil)
	before := methodtest.GreenPercent(result, recorded.Slice(0, lostSec-10))
	after := methodtest.GreenPercent(result, recorded.Slice(lostSec+6, 250))
	why := result.Explain(200)
	if before < 80 || after > 0 || !strings.HasPrefix(why.Sentence, "Cannot tell") || len(why.Tests) != 1 {
		t.Errorf("%.0f %% is green before and %.0f %% after; the explanation is %+v", before, after, why)
	}
}
