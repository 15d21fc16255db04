package smi

import (
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/param"
)

func TestTheDemoFillsEveryPaneAndTable(t *testing.T) {
	recording := methodtest.Simulate(t, Method, param.Values{"duration_s": 4})
	result := methodtest.Run(t, Method, methodtest.Input(recording), nil, nil)
	m := methodtest.Measures(result)
	holds := m["error_um"] > 0 && m["error_um"] < 6 && m["q_db"] < -10
	if !holds || len(result.Warnings) > 0 {
		t.Errorf("%v, with warnings %q", m, result.Warnings)
	}
	methodtest.CheckOwnPanes(t, Method, result)
	methodtest.CheckHeaders(t, Method, result, "time_s,displacement_um,filtered,artifact,clean")
}

func TestItSurvivesAnySignalAndValue(t *testing.T) {
	recording := methodtest.Simulate(t, Method, param.Values{"duration_s": 1})
	methodtest.CheckRandomDamage(t, Method, methodtest.Input(recording))
}
