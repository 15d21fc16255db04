package formula

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

type channels map[string]signal.Channel

func (all channels) lookup(name string) (signal.Channel, error) {
	if c, found := all[name]; found {
		return c, nil
	}
	return signal.Channel{}, fmt.Errorf("there is no channel %q", name)
}

func (all channels) run(tb testing.TB, text string) signal.Channel {
	tb.Helper()
	plan, err := Compile(text, all.lookup)
	if err != nil {
		tb.Fatalf("%s: %v", text, err)
	}
	result, err := plan.Run(tb.Context())
	if err != nil || len(result.Samples) != plan.Length {
		tb.Fatalf("%s: %d samples of %d, error %v", text, len(result.Samples), plan.Length, err)
	}
	return result
}

func sampled(unit string, rateHz, fromSec, toSec float64, f func(sec float64) float64) signal.Channel {
	c := signal.Channel{Unit: unit, RateHz: rateHz, StartSec: fromSec}
	c.Samples = make([]float64, int(math.Round(rateHz*(toSec-fromSec))))
	for i := range c.Samples {
		c.Samples[i] = f(c.Time(i))
	}
	return c
}

func sine(hz float64) func(float64) float64 {
	return func(sec float64) float64 { return math.Sin(2 * math.Pi * hz * sec) }
}

func ramp(sec float64) float64 { return sec }

func examples() channels {
	return channels{
		"t":            sampled("s", 200, 0, 20, ramp),
		"wave":         sampled("mV", 200, 0, 20, sine(2)),
		"hum":          sampled("mV", 200, 0, 20, sine(50)),
		"Ao":           sampled("mmHg", 200, 0, 20, ramp),
		"Right atrium": sampled("mm Hg", 62.5, 1.003, 31.003, ramp),
		"PPG[0,1]":     sampled("", 50, 0, 20, ramp),
		"Flow":         sampled("L/min", 50, 0, 20, ramp),
		"a":            sampled("m/s²", 50, 0, 20, ramp),
		"late":         sampled("mmHg", 50, 100, 120, ramp),
		"empty":        {RateHz: 1},
	}
}

func TestClosedForms(t *testing.T) {
	const omega = 4 * math.Pi
	wave, zero := sine(2), func(float64) float64 { return 0 }
	for _, c := range []struct {
		text      string
		want      func(sec float64) float64
		tolerance float64
	}{
		{"1 + 2*t - t/4 - 3", func(s float64) float64 { return 1.75*s - 2 }, 1e-12},
		{"-t^2 + 2^-1 + 2^3^2 - 8/4/2", func(s float64) float64 { return -s*s + 0.5 + 512 - 1 }, 1e-12},
		{"(t − 1) × 2 ÷ .5e1 + t**2", func(s float64) float64 { return (s-1)*0.4 + s*s }, 1e-12},
		{"Ao - [ Right atrium ]", zero, 1e-9},
		{"[PPG[0,1]] * wave", func(s float64) float64 { return s * wave(s) }, 1e-9},
		{"calibrate(t, 1, 0, 3, 100)", func(s float64) float64 { return 50 * (s - 1) }, 1e-9},
		{"t - delay(t, 0.123)", func(float64) float64 { return 0.123 }, 1e-9},
		{"max(wave, 0) - min(0, wave) - ABS(wave)", zero, 1e-12},
		{"log(exp(t)) + log10(100) + sqrt(t*t)", func(s float64) float64 { return 2*s + 2 }, 1e-9},
		{"lowpass(wave + hum, 15)", wave, 1e-4},
		{"lowpass(wave, 2)", func(s float64) float64 { return wave(s) / 2 }, 1e-4},
		{"highpass(wave + t + 80, 0.6)", wave, 1e-3},
		{"bandpass(wave + hum + 5, 1, 4)", wave, 1e-3},
		{"notch(wave + hum, 50)", wave, 1e-4},
		{"derivative(wave)", func(s float64) float64 { return omega * math.Cos(omega*s) }, 0.01},
		{"integral(wave)", func(s float64) float64 { return (1 - math.Cos(omega*s)) / omega }, 1e-4},
		{"mean(wave + t, 0.5)", ramp, 1e-9},
		{"rms(3*wave, 1)", func(float64) float64 { return 3 / math.Sqrt2 }, 1e-9},
		{"mean(wave + 7) + rms(wave)", func(float64) float64 { return 7 + 1/math.Sqrt2 }, 1e-9},
	} {
		got := examples().run(t, c.text).Slice(5, 15)
		if len(got.Samples) != 2000 {
			t.Errorf("%s has %d samples in 10 s", c.text, len(got.Samples))
		}
		for i, v := range got.Samples {
			if want := c.want(got.Time(i)); !(math.Abs(v-want) <= c.tolerance) {
				t.Errorf("%s at %g s is %g, want %g", c.text, got.Time(i), v, want)
				break
			}
		}
	}
}

func TestAResultHasTheFasterRateForAsLongAsBothLast(t *testing.T) {
	for _, text := range []string{"Ao - [Right atrium]", "[Right atrium] - Ao"} {
		got := examples().run(t, text)
		if got.RateHz != 200 || math.Abs(got.StartSec-1.005) > 1e-9 || math.Abs(got.EndSec()-20) > 1e-9 {
			t.Errorf("%s is at %g Hz from %g s to %g s", text, got.RateHz, got.StartSec, got.EndSec())
		}
	}
}

func TestMissingSamplesStayMissingAndDoNotSpread(t *testing.T) {
	x := sampled("", 100, 0, 10, func(sec float64) float64 { return 2 + sine(1)(sec) })
	gaps := []int{0, 1, 300, 301, 302, 600, 700, 999}
	for _, i := range gaps {
		x.Samples[i] = math.NaN()
	}
	x.Samples[700] = math.Inf(1)
	all := channels{"x": x, "y": sampled("", 100, 0, 10, ramp)}
	missing := func(text string) (found []int) {
		for i, v := range all.run(t, text).Samples {
			if math.IsNaN(v) {
				found = append(found, i)
			}
		}
		return found
	}
	texts := []string{"x", "x^0", "1^x", "x^(0*y)", "0*x", "y + x", "mean(x)", "rms(x)"}
	numbers := strings.NewReplacer("width_hz", "1", "low_hz", "1", "high_hz", "5", "hz", "5", "seconds", "0.5",
		"read1", "0", "true1", "0", "read2", "1", "true2", "2")
	for _, f := range Functions() {
		texts = append(texts, numbers.Replace(f.Usage()))
	}
	for _, text := range texts {
		if got := missing(text); !slices.Equal(got, gaps) {
			t.Errorf("%s misses the samples %v, want %v", text, got, gaps)
		}
	}
	if got := missing("1/y + sqrt(9.985 - y)"); !slices.Equal(got, []int{0, 999}) {
		t.Errorf("the samples without a value are %v", got)
	}
	all["y"] = sampled("", 200, 2.9, 3.1, ramp)
	if got := missing("x + y"); !slices.Equal(got, []int{19, 20, 21, 22, 23, 24, 25}) {
		t.Errorf("at twice the rate the gap is %v", got)
	}
	if !math.IsInf(x.Samples[700], 1) {
		t.Error("the operand was changed")
	}
}

func TestWindowSumsAgainstAPlainSum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		x := make([]float64, 1+random.IntN(30))
		for i := range x {
			x[i] = random.NormFloat64()
		}
		x[0] = 1e30 // a running sum would never recover
		width := 1 + float64(random.IntN(160))/4
		for i, got := range windowSums(x, width) {
			var want float64
			for k, v := range x {
				want += v * max(0, min(1, width/2+0.5-math.Abs(float64(k-i))))
			}
			if math.Abs(got-want) > 1e-12*(1+math.Abs(want)) {
				t.Fatalf("of %d samples at width %g, sum %d is %g, want %g", len(x), width, i, got, want)
			}
		}
	}
}

func TestTheUnitFollows(t *testing.T) {
	for text, want := range map[string]string{
		"Ao - lowpass([Right atrium], 10)": "mmHg",
		"5 - 2*abs(Ao)/3":                  "mmHg",
		"derivative(Ao)":                   "mmHg/s",
		"integral(derivative(Ao))":         "mmHg",
		"integral(a)":                      "m/s",
		"integral(Flow)":                   "L·s/min",
		"Ao / Flow":                        "mmHg·min/L",
		"wave^2":                           "mV²",
		"sqrt(wave*hum)":                   "mV",
		"60/t":                             "/s",
		"wave/hum":                         "",
		"sqrt(wave)":                       "",
		"log(Ao)":                          "",
		"Ao * [PPG[0,1]]":                  "",
		"derivative([PPG[0,1]])":           "",
		"calibrate(wave, 0, 0, 1, 100)":    "",
	} {
		if plan, err := Compile(text, examples().lookup); err != nil || plan.Unit != want || plan.Doubt != "" {
			t.Errorf("%s gives %+v and %v, want the unit %q", text, plan, err, want)
		}
	}
	if plan, _ := Compile("Ao - wave", examples().lookup); plan.Unit != "" || !strings.Contains(plan.Doubt, "mmHg and mV") {
		t.Errorf("unlike units give %q, with the doubt %q", plan.Unit, plan.Doubt)
	}
}

func TestEachMistakeIsShownAtItsPlace(t *testing.T) {
	for marked, reason := range map[string]string{
		"»«":                            "empty",
		"Ao -»«":                        "missing",
		"Ao * »*« 2":                    "missing",
		"Right »atrium«":                "brackets",
		"2 »Ao«":                        "operator is missing",
		"Ao »%« 2":                      "none of the operators",
		"Ao - »[Right atrium«":          "never closed",
		"lowpass»(«Ao, 10":              "never closed",
		"Ao»)«":                         "closes nothing",
		"»[]«":                          "no name",
		`»"«Ao"`:                        "not in quotes",
		"Ao * 0»,«5":                    "has a point",
		"Ao * »1e999«":                  "too large",
		"Ao * »10^400«":                 "no value",
		"Ao / »(1 - 1)«":                "by zero",
		"»1 + 2«":                       "only a number",
		"Ao - »Ωra«":                    `no channel "Ωra"`,
		"Ao - »empty«":                  "no samples",
		"»system«(Ao)":                  "no function",
		"lowpass(Ao»)«":                 "hz of lowpass(x, hz)",
		"notch(»,« 50)":                 "x of notch",
		"highpass(Ao, 1,»5«)":           "too much",
		"lowpass(»10«, Ao)":             "needs a channel",
		"lowpass(Ao, »wave«)":           "needs a number",
		"lowpass(Ao, »100«)":            "below 100 Hz",
		"lowpass([Right atrium], »40«)": "below 31.25 Hz",
		"highpass(Ao, »-1«)":            "at least",
		"bandpass(Ao, 5, »2«)":          "lower edge",
		"notch(Ao, 50, »0«)":            "width",
		"mean(Ao, »0.001«)":             "one sample",
		"calibrate(Ao, 1, 0, »1«, 5)":   "must differ",
		"delay(Ao, »1e9«)":              "a day",
		"Ao - »2*late«":                 "does not overlap",

		strings.Repeat("(", 40) + "»(«Ao": "nested",
		strings.Repeat("-", 40) + "»Ao«":  "nested",
		strings.Repeat("t+", 1001) + "»«": "2002 characters",
	} {
		_, err := Compile(strings.NewReplacer("»", "", "«", "").Replace(marked), examples().lookup)
		var got *Error
		if !errors.As(err, &got) {
			t.Errorf("%s gives %v", marked, err)
		} else if shown := got.Before + "»" + got.At + "«" + got.After; shown != marked || !strings.Contains(got.Reason, reason) {
			t.Errorf("%s: %s; want %s: %s", shown, got.Reason, marked, reason)
		}
	}
}

func TestDefinitions(t *testing.T) {
	for text, want := range map[string]Definition{
		"G=Ao":                           {Name: "G", Formula: "Ao"},
		" Net pressure [mmHg] = Ao - 1 ": {Name: "Net pressure", Unit: "mmHg", Formula: "Ao - 1"},
		"[a=b [1]] [L/min] = Ao":         {Name: "a=b [1]", Unit: "L/min", Formula: "Ao"},
		"dP/dt = derivative(Ao)":         {Name: "dP/dt", Formula: "derivative(Ao)"},
	} {
		got, err := ParseDefinition(text)
		again, _ := ParseDefinition(got.String())
		if err != nil || got != want || again != want {
			t.Errorf("%s gives %+v, then %+v, and %v", text, got, again, err)
		}
	}
	for text, want := range map[string]string{
		"圧 =\tAo + nope(1) ": "  圧 = Ao + nope(1) \n            ^^^^",
		"Ao - 1":             "  Ao - 1\n  ^",
		"12 = Ao":            "  12 = Ao\n  ^^^",
	} {
		var got *Error
		if _, err := ParseDefinition(text); !errors.As(err, &got) || got.Caret() != want {
			t.Errorf("%s gives %#v, want\n%s", text, err, want)
		}
	}
}

func TestRenamingLeavesAllElse(t *testing.T) {
	names := map[string]string{"mean": "Right atrium", "a b": "c", "e": "e"}
	got := Rename("mean (mean,1e3)  -[a b]*[e] +", func(name string) string { return names[name] })
	if want := "mean ([Right atrium],1e3)  -c*[e] +"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestACancelledRunGivesNothing(t *testing.T) {
	plan, _ := Compile("lowpass(Ao, 5) - mean(wave, 1)", examples().lookup)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got, err := plan.Run(ctx); !errors.Is(err, context.Canceled) || got.Samples != nil {
		t.Errorf("%d samples, error %v", len(got.Samples), err)
	}
}

func FuzzFormula(f *testing.F) {
	for _, function := range Functions() {
		f.Add("x = " + function.Name + "(x, 2) - [y z]^2")
	}
	f.Add("[a b] [V] = bandpass(notch(x, 5, 1), 1, 3) / calibrate(delay(one, .1), 0, 1, 2, 3)")
	all := channels{
		"x": sampled("V", 20, 0, 2, sine(1)), "y z": sampled("(a)/s²", 7, 0.3, 3, math.Log), "one": sampled("1/s", 1, 0, 1, ramp),
	}
	all["x"].Samples[9] = math.NaN()
	f.Fuzz(func(t *testing.T, text string) {
		var plan *Plan
		d, err := ParseDefinition(text)
		if err == nil {
			if again, err := ParseDefinition(d.String()); err != nil || again != d {
				t.Fatalf("%+v is read back as %+v: %v", d, again, err)
			}
			text = d.Formula
			plan, err = Compile(text, all.lookup)
		}
		if wrong := (*Error)(nil); errors.As(err, &wrong) {
			if wrong.Before+wrong.At+wrong.After != text || strings.Count(wrong.Caret(), "\n") != 1 {
				t.Fatalf("the mistake %#v is not in the text", wrong)
			}
			return
		}
		got, err := plan.Run(t.Context())
		infinite := slices.ContainsFunc(got.Samples, func(v float64) bool { return math.IsInf(v, 0) })
		if err != nil || infinite || len(got.Samples) != plan.Length || plan.Length < 1 || plan.Length > 40 {
			t.Fatalf("%d samples of %d, infinite: %v, error %v", len(got.Samples), plan.Length, infinite, err)
		}
	})
}

func BenchmarkAnHourOfGradient(b *testing.B) {
	all := channels{"Ao": sampled("mmHg", 500, 0, 3600, sine(2)), "RA": sampled("mmHg", 125, 0, 3600, sine(2))}
	for b.Loop() {
		all.run(b, "Ao - lowpass(RA, 10)")
	}
}
