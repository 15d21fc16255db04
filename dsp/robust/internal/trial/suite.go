package trial

import (
	"context"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/robust"
	"github.com/roscope/roscope/dsp/signal"
)

// No seed from heldOutSeed on had a part in choosing the detector's constants.
const heldOutSeed = 100_000_000

// A Detector answers a case with a state and a rate for each second.
type Detector func(context.Context, Case) (state, ratePerMin signal.Channel, err error)

// Published is the algorithm of the paper, with its own values.
func Published(ctx context.Context, c Case) (state, ratePerMin signal.Channel, err error) {
	r, err := pulse.NewAnalyzer(c.PPG, c.Reference).Run(ctx, pulse.DefaultParams())
	if err != nil {
		return state, ratePerMin, err
	}
	return r.State, r.RatePerMin, nil
}

// Robust returns the robust detector, with its defaults but for the look-ahead.
func Robust(lookaheadSec float64) Detector {
	p := robust.DefaultParams()
	p.LookaheadSec = lookaheadSec
	return func(ctx context.Context, c Case) (state, ratePerMin signal.Channel, err error) {
		r, err := robust.NewAnalyzerFor(c.Signals()).Run(ctx, p)
		if err != nil {
			return state, ratePerMin, err
		}
		return r.State, r.RatePerMin, nil
	}
}

// Signals returns all that the robust detector may read of the case.
func (c Case) Signals() robust.Signals {
	return robust.Signals{PPG: c.PPG, References: []compression.Reference{c.Reference}, ECG: c.ECG, Respiration: c.Respiration}
}

// WithoutECG returns the detector with the ECG of each case left out.
func (detect Detector) WithoutECG() Detector {
	return func(ctx context.Context, c Case) (state, ratePerMin signal.Channel, err error) {
		c.ECG = nil
		return detect(ctx, c)
	}
}

// Score pools the seconds of some cases.
func (detect Detector) Score(ctx context.Context, cases ...Case) (Score, error) {
	var score Score
	for _, c := range cases {
		state, rate, err := detect(ctx, c)
		if err != nil {
			return score, err
		}
		score.Add(c, state, rate)
	}
	return score, nil
}

// Group is a named set of cases.
type Group struct {
	Name  string
	Cases []Case
}

// Simulated returns groups of n held-out cases from both simulators. The first
// six are automated and manual by turns. The eighth to tenth have no pulse at all, and only the last has an ECG.
func Simulated(ctx context.Context, n int) ([]Group, error) {
	porcine := func(preset string, varied bool) func(int) (Case, error) {
		return func(seed int) (Case, error) {
			c, err := Porcine(ctx, preset, seed, varied)
			c.ECG = nil
			return c, err
		}
	}
	var groups []Group
	for i, kind := range []struct {
		name string
		draw func(seed int) (Case, error)
	}{
		{"preset `automated`", porcine("automated", false)},
		{"preset `manual`", porcine("manual", false)},
		{"`automated`, varied", porcine("automated", true)},
		{"`manual`, varied", porcine("manual", true)},
		{"second simulator, automated", func(seed int) (Case, error) { return Bedside(seed, false), nil }},
		{"second simulator, manual", func(seed int) (Case, error) { return Bedside(seed, true), nil }},
		{"preset `pulse-at-compression-rate`", porcine("pulse-at-compression-rate", false)},
		{"second simulator, breaths under a machine that never pauses", func(seed int) (Case, error) { return Ventilated(seed), nil }},
		{"second simulator, breaths and noise only", func(seed int) (Case, error) { return Still(seed), nil }},
		{"second simulator, compressions at 60–80 /min", func(seed int) (Case, error) { return Slow(seed), nil }},
		{"second simulator, very irregular pulses", func(seed int) (Case, error) { return Irregular(seed), nil }},
		{"`manual`, varied, with its ECG", func(seed int) (Case, error) { return Porcine(ctx, "manual", seed, true) }},
	} {
		group := Group{Name: kind.name}
		for seed := range n {
			c, err := kind.draw(heldOutSeed*(i+1) + seed)
			if err != nil {
				return nil, err
			}
			group.Cases = append(group.Cases, c)
		}
		groups = append(groups, group)
	}
	return groups, nil
}

// Patients returns the bedside records. Their spans are model-labelled, and keep
// clear of the changes between them.
func (d Data) Patients(ctx context.Context) ([]Case, error) {
	var cases []Case
	for _, record := range []struct {
		name               string
		beating, pulseless Span
	}{
		{"v648s", Span{0, 290}, Span{}}, {"v154s", Span{0, 290}, Span{}}, {"b560s", Span{0, 290}, Span{}},
		{"t406s", Span{0, 290}, Span{}}, {"v564s", Span{0, 250}, Span{}},
		{"a161l", Span{0, 290}, Span{301, 324}}, {"f544s", Span{0, 290}, Span{}},
		{"f545l", Span{0, 20}, Span{30, 330}}, {"f697l", Span{140, 260}, Span{96, 123}}, {"a142s", Span{}, Span{0, 300}},
	} {
		c, err := d.patient(ctx, record.name, "icu/"+record.name+"/*.hea", record.beating, record.pulseless)
		if err != nil {
			return nil, err
		}
		cases = append(cases, c)
	}
	return cases, nil
}

// OtherPatients returns two bedside records from among the samples of file formats,
// which lie beside the real recordings. The PPG of a103l is disturbed after its span.
func (d Data) OtherPatients(ctx context.Context) ([]Case, error) {
	var cases []Case
	for _, record := range []struct {
		name    string
		beating Span
	}{{"a103l", Span{0, 160}}, {"mixedsignals", Span{0, 230}}} {
		c, err := d.patient(ctx, record.name, "../formats/wfdb/"+record.name+".hea", record.beating, Span{})
		if err != nil {
			return nil, err
		}
		cases = append(cases, c)
	}
	return cases, nil
}

// Mixtures adds each patient's pulse to each host at 0.7 of its RMS, and returns
// a group for each patient. It leaves out pulses shorter than a minute, and
// f697l, whose beats show in the pressure but not in the PPG.
func Mixtures(hosts, patients []Case) []Group {
	var groups []Group
	for _, patient := range patients {
		if patient.Beating.ToSec-patient.Beating.FromSec < 60 || patient.Name == "f697l" {
			continue
		}
		group := Group{Name: patient.Name}
		for _, host := range hosts {
			group.Cases = append(group.Cases, mix(host, patient, 0.7))
		}
		groups = append(groups, group)
	}
	return groups
}

// ByCompressions pools the groups of Simulated that are automated, and those that are manual.
func ByCompressions(groups []Group) []Group {
	pools := []Group{{Name: "all automated"}, {Name: "all manual"}}
	for i, group := range groups[:6] {
		pools[i%2].Cases = append(pools[i%2].Cases, group.Cases...)
	}
	return pools
}
