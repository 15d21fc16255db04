package axis

import (
	"math"
	"testing"
)

func TestStepsAreTheLeastRoundOnes(t *testing.T) {
	for least, want := range map[float64]float64{0.0011: 0.002, 0.2 + 1e-16: 0.2, 1: 1, 2.1: 5, 51: 100} {
		if got := RoundStep(least); math.Abs(got-want) > 1e-12*want {
			t.Errorf("RoundStep(%g) = %g, want %g", least, got, want)
		}
	}
	for least, want := range map[float64]float64{0.3: 0.5, 10: 10, 11: 15, 60: 60, 61: 120, 1801: 3600, 9000: 3600} {
		if got := ClockStep(least); got != want {
			t.Errorf("ClockStep(%g) = %g, want %g", least, got, want)
		}
	}
}

func TestDecimalsSuitTheStep(t *testing.T) {
	for step, want := range map[float64]int{500: 0, 1: 0, 0.5: 1, 0.1: 1, math.Nextafter(0.001, 0): 3} {
		if got := Decimals(step); got != want {
			t.Errorf("Decimals(%g) = %d, want %d", step, got, want)
		}
	}
}

func TestClockRoundsBeforeItSplits(t *testing.T) {
	for _, test := range []struct {
		sec      float64
		decimals int
		want     string
	}{
		{59.996, 2, "1:00.00"},
		{3599.6, 0, "1:00:00"},
		{3725.4, 0, "1:02:05"},
		{-0.004, 1, "0:00.0"},
		{-61, 0, "−1:01"},
		{math.NaN(), 0, "–"},
	} {
		if got := Clock(test.sec, test.decimals); got != test.want {
			t.Errorf("Clock(%g, %d) = %q, want %q", test.sec, test.decimals, got, test.want)
		}
	}
}
