package pulserobust

import (
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

// manualCase is simulated manual CPR from 10 s, with a shock at 55 s and a pulse after it.
func manualCase(t *testing.T) (*simulate.Case, method.Input) {
	t.Helper()
	p, err := simulate.Preset("manual")
	if err != nil {
		t.Fatal(err)
	}
	p.BaselineSec = 0
	p.HandsOffSec = 10
	p.CPRSec = 40
	p.PostROSCSec = 20
	c, err := simulate.Run(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	channels := c.Recording.Channels
	return c, method.Input{Channels: map[method.Role][]signal.Channel{
		method.PPG:   channels[:1],
		method.TTI:   channels[1:2],
		method.Accel: channels[4:],
	}}
}

func TestItExplainsWhatItsTableSays(t *testing.T) {
	c, in := manualCase(t)
	checkExplanations(t, c, in)
	in.Channels[method.ECG] = c.Recording.Channels[3:4]
	checkExplanations(t, c, in)
}

func checkExplanations(t *testing.T, c *simulate.Case, in method.Input) {
	t.Helper()
	const narrowPanelRunes = 45
	result := methodtest.Run(t, Method, in, nil, nil)
	var names []string
	for _, column := range result.Tables["seconds"]() {
		names = append(names, column.Name)
	}
	want := []string{
		"time_s", "state", "pulse_rate_per_min", "baseline_change", "confidence",
		"finding", "heart_rate_per_min", "pulse_amplitude", "pulse_irregularity", "window_s",
	}
	if !slices.Equal(names, want) {
		t.Errorf("columns %q, want %q", names, want)
	}
	d := result.Detection
	if got, want := d.RatePerMin.At(160), c.PulseRate.At(156); d.State.At(35) != 0 || !(math.Abs(got-want) < 8) {
		t.Errorf("state %g in the arrest, and %g /min for a pulse of %g", d.State.At(35), got, want)
	}
	tooLong := func(test method.Test) bool { return utf8.RuneCountInString(test.Text) > narrowPanelRunes }
	openings := [...]string{"No pulse", "Circulation", "Pulse at", "Pulse at"}
	for row, state := range d.State.Samples {
		e := result.Explain(d.State.Time(row) + 0.3)
		if math.IsNaN(state) && strings.HasPrefix(e.Sentence, "Cannot tell") {
			continue
		}
		opensRight := strings.HasPrefix(e.Sentence, openings[int(state)])
		if e.TimeSec != d.State.Time(row) || !opensRight || e.Tests[len(e.Tests)-1].Verdict != method.PassedIf(state > 0) {
			t.Fatalf("state %g is explained as:\n%s", state, e)
		}
		if slices.ContainsFunc(e.Tests, tooLong) {
			t.Fatalf("a test is too long for a narrow panel:\n%s", e)
		}
	}
	for _, sec := range []float64{3, 1e9} {
		if e := result.Explain(sec); !strings.HasPrefix(e.Sentence, "No state") {
			t.Errorf("at %g s: %s", sec, e.Sentence)
		}
	}
}

func sameBits(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) }

// The impedance is connected late, which must not change what was said before.
func TestItChoosesItsReferenceWithoutLookingAhead(t *testing.T) {
	const cutSec, lookaheadSec = 45, 3
	_, whole := manualCase(t)
	clear(whole.Channels[method.TTI][0].Slice(0, 60).Samples)
	part := method.Input{Channels: map[method.Role][]signal.Channel{}}
	for role, channels := range whole.Channels {
		part.Channels[role] = []signal.Channel{channels[0].Slice(0, cutSec)}
	}
	values := param.Values{"lookahead_s": lookaheadSec}
	long := methodtest.Run(t, Method, whole, values, nil)
	short := methodtest.Run(t, Method, part, values, nil)
	for _, name := range []string{"seconds", "compressions", "waveforms"} {
		rows, _ := slices.BinarySearch(long.Tables[name]()[0].Numbers, cutSec-lookaheadSec+1e-3)
		same := func(a, b table.Column) bool {
			if a.Texts != nil {
				return slices.Equal(a.Texts[:rows], b.Texts[:rows])
			}
			return slices.EqualFunc(a.Numbers[:rows], b.Numbers[:rows], sameBits)
		}
		if rows < 30 || !slices.EqualFunc(long.Tables[name](), short.Tables[name](), same) {
			t.Errorf("the first %d rows of %s change with what comes later", rows, name)
		}
	}
}
