package method

import (
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

// robustCase is simulated manual CPR from 10 s, with a shock at 55 s and a pulse after it.
func robustCase(t *testing.T) (*simulate.Case, Input) {
	t.Helper()
	p, err := simulate.Preset("manual")
	if err != nil {
		t.Fatal(err)
	}
	p.BaselineSec, p.HandsOffSec, p.CPRSec, p.PostROSCSec = 0, 10, 40, 20
	c, err := simulate.Run(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	channels := c.Recording.Channels
	return c, Input{Channels: map[Role][]signal.Channel{PPG: channels[:1], TTI: channels[1:2], Accel: channels[4:]}}
}

func runRobust(t *testing.T, in Input, values param.Values) *Result {
	t.Helper()
	result, err := new(Session).Run(t.Context(), robustMethod, in, values, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRobustExplainsWhatItsTableSays(t *testing.T) {
	c, in := robustCase(t)
	result := runRobust(t, in, nil)
	var names []string
	for _, column := range result.Tables["seconds"]() {
		names = append(names, column.Name)
	}
	if want := []string{"time_s", "state", "pulse_rate_per_min", "baseline_change", "confidence"}; !slices.Equal(names, want) {
		t.Errorf("columns %q, want %q", names, want)
	}
	d := result.Detection
	if got, want := d.RatePerMin.At(160), c.PulseRate.At(156); d.State.At(35) != 0 || !(math.Abs(got-want) < 8) {
		t.Errorf("state %g in the arrest, and %g /min for a pulse of %g", d.State.At(35), got, want)
	}
	for row, state := range d.State.Samples {
		e := result.Explain(d.State.Time(row) + 0.3)
		opening := [...]string{"No pulse", "Circulation", "Pulse at", "Pulse at"}[int(state)]
		if e.TimeSec != d.State.Time(row) || !strings.HasPrefix(e.Sentence, opening) || e.Tests[len(e.Tests)-1].Verdict != verdict(state > 0) {
			t.Fatalf("state %g is explained as:\n%s", state, e)
		}
		if slices.ContainsFunc(e.Tests, func(test Test) bool { return utf8.RuneCountInString(test.Text) > 45 }) {
			t.Fatalf("a test is too long for a narrow panel:\n%s", e)
		}
	}
	for _, sec := range []float64{3, 1e9} {
		if e := result.Explain(sec); !strings.HasPrefix(e.Sentence, "No state") {
			t.Errorf("at %g s: %s", sec, e.Sentence)
		}
	}
}

// The impedance is connected late, which must not change what was said before.
func TestRobustChoosesItsReferenceWithoutLookingAhead(t *testing.T) {
	const cutSec, lookaheadSec = 45, 3
	_, whole := robustCase(t)
	clear(whole.Channels[TTI][0].Slice(0, 60).Samples)
	part := Input{Channels: map[Role][]signal.Channel{}}
	for role, channels := range whole.Channels {
		part.Channels[role] = []signal.Channel{channels[0].Slice(0, cutSec)}
	}
	values := param.Values{"lookahead_s": lookaheadSec}
	long, short := runRobust(t, whole, values), runRobust(t, part, values)
	for _, name := range robustMethod.Tables {
		rows, _ := slices.BinarySearch(long.Tables[name]()[0].Numbers, cutSec-lookaheadSec+1e-3)
		same := func(a, b table.Column) bool {
			return slices.EqualFunc(a.Numbers[:rows], b.Numbers[:rows], func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
		}
		if rows < 30 || !slices.EqualFunc(long.Tables[name](), short.Tables[name](), same) {
			t.Errorf("the first %d rows of %s change with what comes later", rows, name)
		}
	}
}
