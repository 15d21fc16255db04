package scale

import "testing"

func TestTicks(t *testing.T) {
	for want, s := range map[string]Scale{
		"0 100 200 300 400 ":               {Low: 0, High: 400},
		"−0.2 0 0.2 0.4 ":                  {Low: -0.3, High: 0.45},
		"70.630 70.635 70.640 ":            {Low: 70.626, High: 70.644},
		"0.001 0.01 0.1 1 ":                {Low: 0.001, High: 2, Log: true},
		"0 5e−7 1.0e−6 1.5e−6 ":            {Low: 0, High: 1.9e-6},
		"1.0e9 1.1e9 1.2e9 1.3e9 1.4e9 ":   {Low: 1e9, High: 1.4e9},
		"−1.0e308 −5e307 0 5e307 1.0e308 ": {Low: -1e308, High: 1e308},
	} {
		s.End = 400
		got := ""
		for _, tick := range s.Ticks(100) {
			got += tick.Text + " "
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
