package figure

import "testing"

func TestAReadingHasNoMoreDigitsThanMeanSomething(t *testing.T) {
	for _, c := range []struct {
		least, value, greatest float64
		unit, want             string
	}{
		{100.2, 100.674, 101, "/min", "101"},
		{97, 97.4321, 98, "%", "97.4"},
		{49.9, 50.0321, 50.1, "mm", "50.0"},
		{0, 0.0123, 0.04, "%", "0.0123"},
		{70, 70.12345, 70.5, "Ohm", "70.123"},
		{-1000, 512.3, 1000, "", "512"},
		{37, 37, 37 + 1e-13, "", "37.0"},
		{0, 0, 0, "V", "0"},
	} {
		if got := Fixed(c.value, Decimals(c.least, c.greatest, c.unit)); got != c.want {
			t.Errorf("%g %s, of %g to %g, reads %s, want %s", c.value, c.unit, c.least, c.greatest, got, c.want)
		}
	}
}
