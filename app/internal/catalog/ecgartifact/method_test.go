package ecgartifact

import (
	"math"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/testdata/control"
)

func TestTheDemoShowsThePapersEvaluation(t *testing.T) {
	result := methodtest.Run(t, Method, methodtest.Input(methodtest.ShortVF(t, Method)), nil, nil)
	m := methodtest.Measures(result)
	if !(m["restored_snr_db"] > m["snr_db"]+10 && math.Abs(m["mean_frequency_error_hz"]) < 0.5 && m["windows"] == 6) {
		t.Errorf("the measures are %v", m)
	}
	if len(result.Charts) != 4 || len(result.Warnings) > 0 {
		t.Errorf("%d charts, warnings %q", len(result.Charts), result.Warnings)
	}
	methodtest.CheckAllShown(t, Method, result, 38)
}

func TestLittleIsRemovedFromAControlAndAWarningSaysSo(t *testing.T) {
	in := methodtest.InputOfRoles(methodtest.Recorded(t, "human-manual-cpr/excerpt.csv", 0), method.ECG, method.TTI)
	recorded := in.Channels[method.ECG][0]
	result := methodtest.Run(t, Method, in, nil, nil)
	if removedDB := methodtest.Measures(result)["removed_db"]; !(removedDB > 8) || len(result.Warnings) > 0 {
		t.Errorf("from the real ECG %.1f dB are removed, with the warnings %q", removedDB, result.Warnings)
	}
	inputs := map[string]method.Input{"the ECG of another time": methodtest.With(in, method.ECG, control.Shifted(recorded, 100))}
	for _, c := range control.All(recorded, 1) {
		inputs[c.Name+" for the ECG"] = methodtest.With(in, method.ECG, c.Channel)
	}
	for _, c := range control.Noises(in.Channels[method.TTI][0], 1) {
		inputs[c.Name+" for the TTI"] = methodtest.With(in, method.TTI, c.Channel)
	}
	for name, in := range inputs {
		result := methodtest.Run(t, Method, in, nil, nil)
		removedDB := methodtest.Measures(result)["removed_db"]
		t.Logf("%s: %.1f dB", name, removedDB)
		if removedDB > 4 || !methodtest.Warns(result, "does not show") && !methodtest.Warns(result, "No compressions") {
			t.Errorf("%s passes, with the warnings %q", name, result.Warnings)
		}
	}
}

func TestItSurvivesAnySignalAndValue(t *testing.T) {
	methodtest.CheckDamagedECG(t, Method, nil, param.Values{"algorithm": float64(ecg.RLS)})
}
