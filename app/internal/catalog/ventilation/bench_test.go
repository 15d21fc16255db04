package ventilation

import (
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/simulate"
)

// BenchmarkHour runs on a simulated hour at 250 Hz, nearly all of it under compressions that chop the CO2.
func BenchmarkHour(b *testing.B) {
	p := simulate.DefaultParams()
	p.RAPAndCO2, p.Continuous = true, true
	p.BaselineSec, p.HandsOffSec, p.PostROSCSec = 30, 10, 30
	p.CPRSec += 3600 - p.DurationSec()
	made, err := simulate.Run(b.Context(), p)
	if err != nil {
		b.Fatal(err)
	}
	in := methodtest.Input(made.Recording)
	run := func(session *method.Session, values param.Values) {
		if _, err := session.Run(b.Context(), Method, in, values, made.Recording.Events); err != nil {
			b.Fatal(err)
		}
	}
	for name, from := range map[string]source{"co2": auto, "tti": fromTTI} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run(new(method.Session), param.Values{"breaths_from": float64(from)})
			}
		})
	}
	for _, name := range []string{"smallest_breath_percent", "overventilation_per_min"} {
		b.Run(name, func(b *testing.B) {
			session := new(method.Session)
			run(session, nil)
			for k := 0; b.Loop(); k++ {
				run(session, param.Values{name: float64(15 + k%2)})
			}
		})
	}
}
