package ventilation

import (
	"math"
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/control"
)

func TestAgainstZOLLsOwnTrends(t *testing.T) {
	recording := methodtest.Recorded(t, "human-manual-cpr/ZOLL_test_case.json.bz2", 0)
	in := methodtest.Input(recording)
	r := run(t, in, "breaths_from=co2", recording.Events...)

	// distance returns the median distance of a measure from a trend. The device writes a value every 30 s, which
	// is compared with the time before it: half a minute for EtCO2, and a minute for the rate.
	distance := func(r *method.Result, key, name string) float64 {
		trend := recording.Channels[slices.IndexFunc(recording.Channels, func(c signal.Channel) bool { return c.Name == name })]
		windowSec := map[string]float64{etco2Key: 30, rateKey: 60}[key]
		var all []float64
		for sec := trend.StartSec; sec < trend.EndSec()-30; sec += 30 {
			all = append(all, math.Abs(r.Between(sec-windowSec, sec)[key]-trend.At(sec)))
		}
		t.Logf("%s, %d values: off by a median of %.1f, and in nine of ten by at most %.1f",
			name, len(all), numbers.Quantile(0.5, all), numbers.Quantile(0.9, all))
		return numbers.Quantile(0.5, all)
	}
	if distance(r, etco2Key, "Trend EtCO2") > 4 || distance(r, rateKey, "Trend RR") > 1 {
		t.Error("the device disagrees")
	}
	co2, _ := in.First(method.CO2)
	if distance(run(t, of(control.Shifted(co2, 900)), ""), etco2Key, "Trend EtCO2") < 10 {
		t.Error("another time's CO2 agrees too")
	}

	var risesSec []float64
	for i, kind := range column(r, "alerts", "kind").Texts {
		if kind == "etco2-rise" {
			risesSec = append(risesSec, column(r, "alerts", "start_s").Numbers[i])
		}
	}
	t.Logf("rises at %.0f s", risesSec)
	for _, want := range [][2]float64{{765, 810}, {1360, 1430}, {2920, 2960}} {
		if !slices.ContainsFunc(risesSec, func(sec float64) bool { return sec >= want[0] && sec <= want[1] }) {
			t.Errorf("no rise begins at %v s", want)
		}
	}
	if len(risesSec) > 4 {
		t.Error("too many rises")
	}

	// The sampling line delays the CO2.
	const delaySec = 3
	co2Sec := column(r, "breaths", "time_s").Numbers
	impedanceSec := slices.DeleteFunc(slices.Clone(column(run(t, in, "breaths_from=tti"), "breaths", "time_s").Numbers),
		func(sec float64) bool { return sec+delaySec < co2.StartSec || sec+delaySec > co2.EndSec() })
	met := 0.0
	for _, sec := range co2Sec {
		if slices.ContainsFunc(impedanceSec, func(other float64) bool { return math.Abs(other+delaySec-sec) <= 1 }) {
			met++
		}
	}
	sensitivity, predictive := 100*met/float64(len(co2Sec)), 100*met/float64(len(impedanceSec))
	t.Logf("impedance against %d breaths in CO2: sensitivity %.0f %%, predictive value %.0f %%", len(co2Sec), sensitivity, predictive)
	if sensitivity < 80 || predictive < 90 {
		t.Error("impedance and CO2 disagree")
	}
}
