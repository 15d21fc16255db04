package figure

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/signal"
)

func TestClockAndNumbers(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Clock(3725.4, 1), "1:02:05.4"},
		{Number(-0.012345, 3), "−0.0123"},
		{Number(12345.6, 3), "12346"},
		{Fixed(-0.04, 1), "0.0"},
		{Quantity(Number(math.NaN(), 3), "s"), "–"},
	} {
		if c.got != c.want {
			t.Errorf("%q, want %q", c.got, c.want)
		}
	}
	for text, want := range map[string]float64{
		"1:02:05": 3725, " 32:28,5 ": 1948.5, "−1:01": -61, "90 s": 90, "1:-1": math.NaN(), "": math.NaN(),
	} {
		if got, err := ParseClock(text); (err != nil) != math.IsNaN(want) || err == nil && got != want {
			t.Errorf("%q gives %g, error %v", text, got, err)
		}
	}
}

func TestSTFTPlacesAToneInRateAndTime(t *testing.T) {
	// 120 /min until 130 s, then 300 /min, under a hum that would alias onto 120 /min.
	c := signal.Channel{RateHz: 250, StartSec: 100, Samples: make([]float64, 60*250)}
	for i := range c.Samples {
		hz := 2 + 3*float64(i/(30*250))
		c.Samples[i] = math.Sin(2*math.Pi*hz*c.Time(i)) + 5*math.Sin(2*math.Pi*50*c.Time(i))
	}
	s, err := STFT(c, STFTRate(c, 400))
	if err != nil {
		t.Fatal(err)
	}
	density := make([]float64, s.Bins)
	for sec, want := range map[float64]float64{105: 120, 129: 120, 131: 300, 155: 300} {
		s.NewWorker()(int(sec-s.StartSec), density)
		if math.Abs(float64(floats.MaxIdx(density))*s.StepPerMin-want) > 1 {
			t.Errorf("at %g s the peak is at bin %d of %g /min, want %g /min", sec, floats.MaxIdx(density), s.StepPerMin, want)
		}
	}
}

func TestContrastSuitsTheSpectra(t *testing.T) {
	for groundDB, want := range map[float64][2]float64{-6: {-20, 0}, -35: {-35, 0}, -90: {-50, 0}} {
		s := Spectra{Columns: 100, Bins: 400, StepPerMin: 1, NewWorker: func() func(int, []float64) {
			return func(_ int, density []float64) {
				for i := range density {
					density[i] = 7 * math.Pow(10, groundDB/10)
				}
				density[0] = 7
			}
		}}
		if floor, ceiling := s.Contrast(400, false); [2]float64{floor, ceiling} != want {
			t.Errorf("on a ground of %g dB: %g to %g dB, want %v", groundDB, floor, ceiling, want)
		}
	}
}
