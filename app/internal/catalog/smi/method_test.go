package smi

import (
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/testdata/control"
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

func TestEachControlFails(t *testing.T) {
	in := methodtest.Input(methodtest.Simulate(t, Method, param.Values{"duration_s": 2}))
	monitor := in.Channels[method.Monitor][0]
	for _, c := range control.All(monitor, 1) {
		result, err := new(method.Session).Run(t.Context(), Method, methodtest.With(in, method.Monitor, c.Channel), nil, nil)
		refused := err != nil && strings.Contains(err.Error(), "no steady carrier")
		if !refused && (err != nil || methodtest.GreenPercent(result, monitor) > 0 || !methodtest.Warns(result, "no clear Doppler")) {
			t.Errorf("%s passes for a monitor diode; %v", c.Name, err)
		}
	}
	for _, c := range control.Noises(in.Channels[method.PPG][0], 1) {
		reductionDB := methodtest.Measures(methodtest.Run(t, Method, methodtest.With(in, method.PPG, c.Channel), nil, nil))["q_db"]
		if t.Logf("%s for the PPG: Q is %.1f dB", c.Name, reductionDB); !(reductionDB > -3) {
			t.Error("that is reduced like an artefact")
		}
	}
	for _, c := range control.All(in.Channels[method.Depth][0], 1) {
		result := methodtest.Run(t, Method, methodtest.With(in, method.Depth, c.Channel), nil, nil)
		errorUM, compared := methodtest.Measures(result)["error_um"]
		t.Logf("%s for the true displacement: %.0f µm, %q", c.Name, errorUM, result.Warnings)
		if compared && !(errorUM > 6) || !methodtest.Warns(result, "hardly follows") && !methodtest.Warns(result, "not compared") {
			t.Error("that passes")
		}
	}
}

func TestItSurvivesAnySignalAndValue(t *testing.T) {
	recording := methodtest.Simulate(t, Method, param.Values{"duration_s": 1})
	methodtest.CheckRandomDamage(t, Method, methodtest.Input(recording))
}
