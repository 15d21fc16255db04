package ecgquality

import (
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/testdata/shared"
)

func TestTheDemoShowsThePapersEvaluation(t *testing.T) {
	result := methodtest.Run(t, Method, methodtest.Input(methodtest.ShortVF(t, Method)), nil, nil)
	m := methodtest.Measures(result)
	if !(m["count_correlation"] > 0.82 && m["rate_correlation"] > 0.92) {
		t.Errorf("the measures are %v", m)
	}
	if len(result.Charts) != 5 || len(result.Warnings) > 0 {
		t.Errorf("%d charts, warnings %q", len(result.Charts), result.Warnings)
	}
	methodtest.CheckAllShown(t, Method, result, 38)
}

func TestItAgreesWithTheZOLLDevice(t *testing.T) {
	if testing.Short() {
		t.Skip("the recording is long")
	}
	recording, err := format.Open(t.Context(), shared.Path(t, "data/human-manual-cpr/ZOLL_test_case.json.bz2"), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	m := methodtest.Measures(methodtest.Run(t, Method, methodtest.Input(recording), nil, nil))
	t.Log(m)
	if !(m["count_correlation"] >= 0.82 && m["rate_correlation"] >= 0.92) {
		t.Error("the correlations are below the paper's 0.82 and 0.92")
	}
}

func TestItSurvivesAnySignalAndValue(t *testing.T) {
	methodtest.CheckDamagedECG(t, Method, nil)
}
