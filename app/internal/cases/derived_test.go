package cases_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

func derive(c *cases.Case, text string) int {
	return casetest.Must(c.Define(cases.NewChannel, casetest.Must(formula.ParseDefinition(text))))
}

func formulas(c *cases.Case) (all []string) {
	for _, ch := range c.Channels[c.FileChannels():] {
		all = append(all, ch.Definition().Formula)
	}
	return all
}

func expectFormulas(t *testing.T, c *cases.Case, want ...string) {
	t.Helper()
	if got := formulas(c); !slices.Equal(got, want) {
		t.Errorf("the formulas are %q, want %q", got, want)
	}
}

func TestADerivedChannelFollowsItsOperands(t *testing.T) {
	c := casetest.ThreeSources()
	derive(c, "Net [V] = PPG - Pleth")
	twice := derive(c, "Twice = 2 * Net")
	expectPeak := func(after string, want float64) {
		t.Helper()
		if got := c.Signal(twice).Stats().Max; math.Abs(got-want) > 0.05 {
			t.Errorf("after %s the peak is %g, want %g", after, got, want)
		}
	}
	expectPeak("nothing", 0)
	before := c
	c = c.Clone()
	c.SetClock(1, cases.Clock{OffsetSec: 0.5})
	expectPeak("a shift by half a period", 4)
	c.SetScale(0, 2)
	expectPeak("scaling", 6)
	c.Replace(1, casetest.MadeSource("", casetest.Sine("Pleth", "", 0, 20), casetest.Sine("ABP", "mmHg", 60, 20)))
	expectPeak("another reading", 4)
	c.Describe(2, "Snout", "")
	c.Replace(1, casetest.MadeSource("", casetest.Sine("X", "", 0, 20), casetest.Sine("Pleth", "V", 60, 20)))
	expectPeak("a reading with other channels", 6)
	c.SetPulse(c.PulseSpecs(0).Complete(nil))
	if c.Signal(twice).Stats().Max < 6.1 {
		t.Error("an added pulse does not reach the derived channel")
	}
	c = before
	expectPeak("edits of a clone", 0)
}

func TestADerivedChannelKeepsItsSamplesThroughOtherEdits(t *testing.T) {
	c := casetest.ThreeSources()
	i := derive(c, "Smooth = lowpass(PPG, 5)")
	want := method.Identify(c.Signal(i))
	c.SetClock(1, cases.Clock{OffsetSec: 3})
	c.SetScale(1, 2)
	c.Describe(0, "Snout", "V")
	derive(c, "Other = TTI")
	if method.Identify(c.Signal(i)) != want {
		t.Error("it was computed again")
	}
}

func TestOnlyADerivedChannelWithARoleAndSamplesReachesAMethod(t *testing.T) {
	c := casetest.ThreeSources()
	unassigned := len(c.Input().Unassigned)
	i := derive(c, "Smooth = lowpass(Pleth, 5)")
	if len(c.Input().Unassigned) != unassigned {
		t.Error("a method could take it for a further sensor")
	}
	c.SetRole(i, method.PPG)
	if ppg, _ := c.Input().First(method.PPG); ppg.Name != "Smooth" {
		t.Errorf("the PPG is %q", ppg.Name)
	}
	if _, found := c.PulseChannel(); found {
		t.Error("a pulse can be added to a derived channel")
	}
	c.Remove(1)
	if _, found := c.Input().First(method.PPG); found {
		t.Error("a channel without samples is the PPG")
	}
}

func TestFormulasKeepMeaningTheSameChannels(t *testing.T) {
	c := casetest.ThreeSources() // PPG, TTI; Pleth, ABP; ECG in mV, ECG in uV
	derive(c, "A = ppg + abp * [6]")
	derive(c, "B = A - TTI")
	c.Describe(0, "Left ear", "V")
	c.Describe(1, "ABP", "Ohm")
	casetest.Must(c.Define(6, formula.Definition{Name: "Sum", Formula: formulas(c)[0]}))
	expectFormulas(t, c, "[Left ear] + [ABP (mmHg)] * [6]", "Sum - [ABP (Ohm)]")

	c.Add(casetest.MadeSource("", casetest.Sine("Left ear", "V", 60, 20), casetest.Sine("Sum", "", 60, 20)))
	expectFormulas(t, c, "[1] + [ABP (mmHg)] * [6]", "[9] - [ABP (Ohm)]")

	c.Remove(1)
	expectFormulas(t, c, "[1] + [removed ABP] * [ECG (uV)]", "[7] - [ABP (Ohm)]")
	if warnings := c.Warnings(); len(warnings) != 2 || !strings.Contains(warnings[0], `no channel "removed ABP"`) {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestAFormulaWorksAgainWhenItsFileIsBack(t *testing.T) {
	c := casetest.ThreeSources()
	derive(c, "A = 2 * ABP")
	removed := c.Sources[1]
	c.Remove(1)
	if c.Channels[4].Mistake() == nil || len(c.Signal(4).Samples) > 0 {
		t.Error("it has samples without its operand")
	}
	c.Add(removed)
	if got := c.Signal(6); got.Name != "A" || len(got.Samples) != 500 || len(c.Warnings()) > 0 {
		t.Errorf("%q has %d samples; warnings %q", got.Name, len(got.Samples), c.Warnings())
	}
}

func TestMergedCasesKeepTheirOwnOperands(t *testing.T) {
	c, other := casetest.ThreeSources(), casetest.ThreeSources()
	other.SetScale(0, 10)
	for _, each := range []*cases.Case{c, other} {
		derive(each, "A = 2 * PPG")
		derive(each, "B = A + 1")
	}
	c.Merge(other, 100)
	for i, want := range map[int][2]float64{13: {0, 3}, 15: {100, 21}} {
		if got := c.Signal(i); got.StartSec != want[0] || math.Abs(got.Stats().Max-want[1]) > 0.05 {
			t.Errorf("channel %d starts at %g s and reaches %g, want %v", i, got.StartSec, got.Stats().Max, want)
		}
	}
	expectFormulas(t, other, "2 * PPG", "A + 1")
}

func TestPanesStayWithTheirDerivedChannels(t *testing.T) {
	c := casetest.ThreeSources()
	c.SetLayout(nil)
	for _, text := range []string{"A = PPG", "B = PPG", "C = PPG"} {
		c.ShowChannel(derive(c, text))
	}
	overlaid := c.Layout()
	overlaid[1].Overlay = []string{overlaid[0].ID, overlaid[2].ID}
	c.SetLayout(overlaid)
	c.RemoveDerived(6)
	c.Remove(1)
	var names []string
	for _, pane := range c.Layout() {
		for _, id := range append([]string{pane.ID}, pane.Overlay...) {
			i, _ := c.PaneChannel(id)
			names = append(names, c.Channels[i].Name)
		}
	}
	if !slices.Equal(names, []string{"B", "C", "C"}) {
		t.Errorf("the panes show %q", names)
	}
}

func TestDefinitionsThatAreRefused(t *testing.T) {
	c := casetest.ThreeSources()
	a := derive(c, "A = PPG")
	derive(c, "B = A")
	derive(c, "C = B")
	for text, want := range map[string][2]string{
		"A = TTI + C": {"C", "circle"},
		"A = TTI + A": {"A", "itself"},
		"A = TTI+ECG": {"ECG", "[ECG (mV)] or [ECG (uV)]"},
		"A = TTI+Foo": {"Foo", `there are 1 "PPG"`},
	} {
		var mistake *formula.Error
		err := c.CheckDefinition(a, casetest.Must(formula.ParseDefinition(text)))
		if !errors.As(err, &mistake) || mistake.At != want[0] || !strings.Contains(mistake.Reason, want[1]) {
			t.Errorf("%s gives %#v, want %q", text, err, want)
		}
	}
	casetest.WantError(t, c.CheckDefinition(a, formula.Definition{Name: "TTI", Formula: "PPG"}), "already called")
	for n := 3; n < cases.MaxDerived; n++ {
		derive(c, "D"+strings.Repeat("x", n)+" = PPG")
	}
	casetest.WantError(t, c.CheckDefinition(cases.NewChannel, formula.Definition{Name: "Z", Formula: "PPG"}), "at most 64")
}

func TestTooMuchWorkIsRefusedBeforeItIsDone(t *testing.T) {
	c := cases.New(casetest.MadeSource("", signal.Channel{Name: "x", RateHz: 500, Samples: make([]float64, 2_000_000)}))
	d := formula.Definition{Name: "A", Formula: strings.Repeat("lowpass(x,1)+", 150) + "x"}
	casetest.WantError(t, c.CheckDefinition(cases.NewChannel, d), "more work")
	if i := casetest.Must(c.Define(cases.NewChannel, d)); c.Channels[i].Mistake() == nil {
		t.Error("it was computed")
	}
}

func TestDoubtfulFormulasAreWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		"A = PPG - TTI":     "V and Ohm",
		"A [V] = PPG - TTI": "",
		"A = PPG * Pleth":   "has not been aligned",
		"A = sqrt(PPG - 2)": "all its samples are missing",
	} {
		c := casetest.ThreeSources()
		derive(c, text)
		if got := strings.Join(c.Warnings(), ""); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s warns %q, want %q", text, got, want)
		}
	}
}
