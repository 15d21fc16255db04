package ecgquality

import (
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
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

func TestItSurvivesAnySignalAndValue(t *testing.T) {
	methodtest.CheckDamagedECG(t, Method, nil)
}
