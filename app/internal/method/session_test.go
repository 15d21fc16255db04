package method

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// A probe is a method that notes each input on which it is started, and shows its PPG in three ways.
type probe struct {
	Method
	started []Input
}

func newProbe() *probe {
	p := &probe{}
	p.Method = Method{
		Name: "probe", Needs: []Need{{Roles: []Role{PPG}}, {Roles: []Role{TTI}, Optional: true}},
		Params: WithBridging(param.Specs{{Name: "gain", Max: 10, Default: 1}}),
		Panes:  []PaneSpec{{ID: "raw"}, {ID: "fast", Role: PPG}, {ID: "result"}},
		Start: func(in Input) Runner {
			p.started = append(p.started, in)
			ppg, _ := in.First(PPG)
			fast := signal.Channel{RateHz: 2 * ppg.RateHz, Samples: make([]float64, 2*len(ppg.Samples))}
			show := func(c signal.Channel) func() figure.Pane {
				return func() figure.Pane { return figure.Trace(c, figure.Blue) }
			}
			return func(context.Context, param.Values, []signal.Event) (*Result, error) {
				return &Result{Panes: PaneFuncs{"raw": show(ppg), "fast": show(fast), "result": show(fast)}}, nil
			}
		},
	}
	return p
}

// ramp returns 4 s at 100 Hz in which each sample is its index, but for the gaps.
func ramp(name string, gaps ...gap) signal.Channel {
	c := signal.Channel{Name: name, RateHz: 100, Samples: make([]float64, 400)}
	for i := range c.Samples {
		c.Samples[i] = float64(i)
		if slices.ContainsFunc(gaps, func(g gap) bool { return g.from <= i && i < g.to }) {
			c.Samples[i] = math.NaN()
		}
	}
	return c
}

func run(t *testing.T, s *Session, p *probe, in Input, values param.Values) *Result {
	t.Helper()
	result, err := s.Run(t.Context(), &p.Method, in, values, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestOnlyShortGapsAreBridged(t *testing.T) {
	ends, one, ten, eleven, long := []gap{{0, 2}, {399, 400}}, gap{10, 11}, gap{20, 30}, gap{40, 51}, gap{100, 250}
	ppg := ramp("PPG", append(ends, one, ten, eleven, long)...)
	in := Input{Channels: map[Role][]signal.Channel{PPG: {ppg}, ABP: {ramp("ABP", one)}}}
	for _, test := range []struct {
		values  param.Values
		open    []gap
		warning string
	}{
		{nil, []gap{eleven, long}, "gaps: 2; missing samples: 11"},
		{param.Values{"bridge_gaps_s": 1}, []gap{long}, "gaps: 3; missing samples: 22"},
		{param.Values{"bridge_gaps_s": 0}, []gap{one, ten, eleven, long}, ""},
	} {
		p := newProbe()
		result := run(t, &Session{}, p, in, test.values)
		got, _ := p.started[0].First(PPG)
		if want := ramp("PPG", append(test.open, ends...)...); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("with %v the method gets %v", test.values, got.Samples)
		}
		if text := strings.Join(result.Warnings, ""); len(result.Warnings) > 1 || (text == "") != (test.warning == "") ||
			!strings.Contains(text, test.warning) {
			t.Errorf("with %v it warns %q", test.values, result.Warnings)
		}
	}
	if ppg.Stats().Missing != 175 {
		t.Error("the input was written to")
	}
}

func TestChannelsWithoutARoleAreBridgedIfTheyAreRead(t *testing.T) {
	p := newProbe()
	p.ReadsUnassigned = func(c signal.Channel) bool { return c.Name == "RESP" }
	in := Input{Channels: map[Role][]signal.Channel{PPG: {ramp("PPG")}}}
	in.Unassigned = []signal.Channel{ramp("EEG", gap{5, 6}), ramp("RESP", gap{5, 6})}
	result := run(t, &Session{}, p, in, nil)
	if got := p.started[0].Unassigned; got[0].Stats().Missing != 1 || got[1].Stats().Missing != 0 || len(result.Warnings) != 1 {
		t.Errorf("it gets %+v and %+v, and warns %q", got[0].Stats(), got[1].Stats(), result.Warnings)
	}
	if in.Unassigned[1].Stats().Missing != 1 {
		t.Error("the input was written to")
	}
}

func TestBridgingKeepsTheStages(t *testing.T) {
	var s Session
	p, tti := newProbe(), ramp("TTI")
	in := Input{Channels: map[Role][]signal.Channel{PPG: {ramp("PPG", gap{10, 12}, gap{100, 130})}, TTI: {tti}}}
	for _, step := range []struct {
		values param.Values
		starts int
	}{
		{nil, 1}, {param.Values{"gain": 2}, 1}, {param.Values{"bridge_gaps_s": 0.02}, 1}, {param.Values{"bridge_gaps_s": 0.29}, 1},
		{param.Values{"bridge_gaps_s": 0.3}, 2}, {param.Values{"bridge_gaps_s": 1}, 2}, {param.Values{"bridge_gaps_s": 0.01}, 3},
	} {
		if run(t, &s, p, in, step.values); len(p.started) != step.starts {
			t.Errorf("after %v it was started %d times, want %d", step.values, len(p.started), step.starts)
		}
	}
	if got, _ := p.started[0].First(TTI); Identify(got) != Identify(tti) {
		t.Error("a channel without gaps was copied")
	}
}

func TestPanesShowBridgedSamplesAsMissing(t *testing.T) {
	var s Session
	p, in := newProbe(), Input{Channels: map[Role][]signal.Channel{PPG: {ramp("PPG", gap{10, 13})}}}
	first, second := run(t, &s, p, in, nil), run(t, &s, p, in, param.Values{"gain": 2})
	for id, missing := range map[string]int{"raw": 3, "fast": 6, "result": 0} {
		line, _ := first.Panes[id]().Signal()
		if line.Stats().Missing != missing || missing > 0 && !math.IsNaN(line.At(0.11)) {
			t.Errorf("%s lacks %d samples, want %d", id, line.Stats().Missing, missing)
		}
		if again, _ := second.Panes[id]().Signal(); Identify(again) != Identify(line) {
			t.Errorf("%s would be drawn again", id)
		}
	}
}

func TestTheOnlyChannelMeetsTheOnlyNeed(t *testing.T) {
	slow, flat := ramp("PPG"), ramp("Pleth")
	slow.RateHz, flat.Samples = 9.3, []float64{1, 1}
	slowColumn := slow
	slowColumn.Name = "Column 1"
	for _, test := range []struct {
		channels []signal.Channel
		want     string
	}{
		{[]signal.Channel{ramp("Column 1")}, "the only channel, and is taken to have the role ppg"},
		{[]signal.Channel{ramp("Column 1"), ramp("Column 2")}, "none was recognised"},
		{[]signal.Channel{ramp("GSR")}, "none was recognised"},
		{[]signal.Channel{ramp("ECG")}, "none was recognised"},
		{[]signal.Channel{ramp("PPG")}, "none was recognised"}, // the user took its role away
		{[]signal.Channel{ramp("Column 1"), flat, slow}, `"PPG" is too slow: it has 9.3 Hz`},
		{[]signal.Channel{slowColumn}, `"Column 1" is too slow`},
		{[]signal.Channel{flat}, `"Pleth" is empty or constant`},
	} {
		p, in := newProbe(), Input{Unassigned: test.channels}
		result, err := new(Session).Run(t.Context(), &p.Method, in, nil, nil)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(result.Warnings)
		}
		if !strings.Contains(got, test.want) || (len(p.Lacks(in)) == 0) != (err == nil) {
			t.Errorf("%s: %s, want %s", test.channels[0].Name, got, test.want)
		}
	}
}
