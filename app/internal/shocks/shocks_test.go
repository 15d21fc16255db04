package shocks

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// impedance returns 200 s with compressions at 120 /min from 20 to 60 s, 70 to 110 s and 120 to 160 s.
// It has no samples from 112 to 115 s.
func impedance() signal.Channel {
	c := signal.Channel{Name: "TTI", Unit: "Ohm", RateHz: 100, Samples: make([]float64, 200*100)}
	for i := range c.Samples {
		if sec := c.Time(i); sec >= 112 && sec < 115 {
			c.Samples[i] = math.NaN()
		} else if sec >= 20 && sec < 160 && math.Mod(sec-20, 50) < 40 {
			c.Samples[i] = 1 - math.Cos(4*math.Pi*sec)
		}
	}
	return c
}

// ecg returns 68 s whose samples are their own times, but for a spike at 66 s.
func ecg() signal.Channel {
	c := signal.Channel{Name: "ECG", Unit: "mV", RateHz: 100, Samples: make([]float64, 68*100)}
	for i := range c.Samples {
		c.Samples[i] = c.Time(i)
	}
	c.Samples[c.Index(66)] = 5000
	return c
}

func caseOf(channels ...signal.Channel) *cases.Case {
	shock := func(sec, energyJ float64) signal.Event {
		return signal.Event{TimeSec: sec, Label: signal.LabelShock, EnergyJ: energyJ}
	}
	c := cases.New(cases.Source{Path: "made.edf", Recording: &signal.Recording{Channels: channels, Events: []signal.Event{
		shock(10, 0), shock(66, 0), shock(66.4, 200), shock(115, 360), shock(170, 360),
		{TimeSec: 180, DurationSec: 10, Label: signal.LabelExclude}, shock(185, 360),
	}}})
	c.Method = catalog.Quality()
	return c
}

func listOf(t *testing.T, c *cases.Case) []Shock {
	t.Helper()
	result, err := c.Run(t.Context(), &method.Session{})
	all := Of(c, result, err)
	if len(all) != 5 {
		t.Fatalf("the shocks are %+v", all)
	}
	return all
}

func TestPausesAreMeasuredOrExplained(t *testing.T) {
	c := caseOf(impedance(), ecg())
	all := listOf(t, c)
	// A pause runs between the peaks of compressions, which lie 0.25 s inside their period.
	if s := all[1]; s.EnergyJ != 200 || math.Abs(s.Before.Sec-6.25) > 0.3 || math.Abs(s.After.Sec-4.25) > 0.3 || s.Before.Why != "" {
		t.Errorf("the shock that was marked twice is %+v", s)
	}
	for got, want := range map[string]string{
		all[0].EnergyText():  "energy not recorded",
		all[0].Before.Text(): "unknown (no compressions before it)",
		all[2].Before.Why:    "3.0 s of it without signal",
		all[3].After.Text():  "unknown (no compressions after it)",
		all[4].Before.Text(): "unknown (the shock is in excluded time)",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	c.Time = cases.TimeChoice{Label: signal.LabelShock, Number: 1}
	var csv strings.Builder
	if err := Table(c, all).WriteCSV(&csv); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(csv.String(), "\n")
	if lines[0] != "shock,time_s,energy_j,pre_shock_pause_s,post_shock_pause_s,remarks,time_from_zero_s" ||
		!strings.HasPrefix(lines[5], "5,185,360,,,") || !strings.Contains(lines[5], "ECG after: not recorded") {
		t.Errorf("the table is\n%s", &csv)
	}
}

func TestShocksAreListedWithoutCompressions(t *testing.T) {
	if s := listOf(t, caseOf(ecg()))[1]; s.EnergyJ != 200 || s.After.Text() != "unknown (no signal of compressions)" {
		t.Errorf("without impedance: %+v", s)
	}
	breathing := impedance()
	for i := range breathing.Samples {
		breathing.Samples[i] = 0.5 * math.Sin(breathing.Time(i))
	}
	if s := listOf(t, caseOf(breathing))[1]; s.Before.Text() != "unknown (no compressions found)" {
		t.Errorf("with breaths alone: %+v", s)
	}
}

func TestECGIsThatOfEachSide(t *testing.T) {
	c := caseOf(impedance(), ecg())
	around := ECGAround(c, 66)
	before, after := around.Before.Chart, around.After.Chart
	if before.Series[0].X[0] != -8 || before.Series[0].Y[0] != 58 || slices.Min(after.Series[0].Y) < 66 {
		t.Errorf("the ECG before begins with %g at %g s", before.Series[0].Y[0], before.Series[0].X[0])
	}
	if y := ECGAround(c, 66.5).Before.Chart.Y; y.Low > 58.5 || y.High < 65.4 || y.High > 100 {
		t.Errorf("with the discharge just before its mark, the scale is %v", y)
	}
	if around = ECGAround(c, 70); around.Before.Chart == nil || around.After.Chart != nil || around.After.Why != notRecorded {
		t.Errorf("after the ECG's end: %+v", around)
	}
	if why := ECGAround(caseOf(impedance()), 66).Before.Why; !strings.Contains(why, "role ecg") {
		t.Errorf("without an ECG: %q", why)
	}
}
