package ecgartifact

import (
	"math"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/ecg"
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

func TestItSurvivesAnySignalAndValue(t *testing.T) {
	methodtest.CheckDamagedECG(t, Method, nil, param.Values{"algorithm": float64(ecg.RLS)})
}
