package ventilation

import (
	"fmt"
	"math"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog/internal/charts"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// heldSec is for how long a breath's EtCO2 is shown, and after how long the lack of a breath is told.
const heldSec = 30

// etco2At returns the EtCO2 of the latest breath, or NaN if that is long ago.
func (a *analysis) etco2At(sec float64) float64 {
	if b, has := a.lastBreath(sec); has && sec-b.TimeSec <= heldSec {
		return b.etco2MmHg
	}
	return math.NaN()
}

// breathlessSec returns for how long there has been a usable signal without a breath.
func (a *analysis) breathlessSec(sec float64) float64 {
	if b, has := a.lastBreath(sec); has {
		return sec - b.TimeSec
	}
	within, _ := a.usable.At(sec)
	return sec - within.FromSec
}

func (a *analysis) rateAt(sec float64) float64 { return a.rate.At(math.Floor(sec)) }

func (a *analysis) status(sec float64) method.Status {
	text := figure.Fixed(a.rateAt(sec), 0) + " breaths/min"
	if etco2 := a.etco2At(sec); !math.IsNaN(etco2) {
		text += fmt.Sprintf(", EtCO2 %.0f mmHg", etco2)
	}
	r, isRising := a.riseAt(sec)
	switch {
	case a.excluded.Holds(sec):
		return method.Status{Text: "Excluded", Hue: figure.Muted}
	case !a.usable.Holds(sec) || math.IsNaN(a.rateAt(sec)):
		return method.Status{Text: "No usable signal of breathing", Hue: figure.Muted}
	case a.breathlessSec(sec) > heldSec:
		return method.Status{Text: "No breath for " + figure.Clock(a.breathlessSec(sec), 0), Hue: figure.Bad}
	case a.rateAt(sec) == 0:
		return method.Status{Text: "No breath", Hue: figure.Bad}
	case isRising:
		text = fmt.Sprintf("EtCO2 rises from %.0f to %.0f mmHg: ROSC?", r.beforeMmHg, r.afterMmHg)
		return method.Status{Text: text, Hue: figure.Caution}
	case a.over.Holds(sec):
		return method.Status{Text: "Too fast: " + strings.Replace(text, "breaths", "", 1), Hue: figure.Bad}
	}
	return method.Status{Text: text, Hue: figure.Good}
}

func (a *analysis) explain(sec float64) method.Explanation {
	e := method.Explanation{TimeSec: sec}
	t := a.trackAt(sec)
	switch {
	case a.excluded.Holds(sec):
		e.Sentence = "This time is marked with exclude, and counts nowhere."
	case a.noise().Holds(sec):
		e.Sentence = "The signal looks like noise here: each swing is unlike the last. " +
			"This time counts nowhere, unless you mark it with keep."
		e.Chart = a.chart(t, sec)
	case !a.usable.Holds(sec) || math.IsNaN(a.rateAt(sec)):
		e.Sentence = "There is no signal here in which breaths could be found, or too little of it."
	default:
		e.FromSec, e.ToSec = a.rateWindow(sec)
		e.Sentence = a.sentence(t, sec)
		e.Chart = a.chart(t, sec)
		e.Tests = a.tests(sec)
		e.Sections = a.sections(t, sec)
	}
	return e
}

func (a *analysis) sentence(t track, sec float64) string {
	if a.breathlessSec(sec) > heldSec {
		return fmt.Sprintf("%q has shown no breath for %.0f s.", t.channel.Name, a.breathlessSec(sec))
	}
	text := fmt.Sprintf("%q shows %.1f breaths a minute in the %g s around this time.",
		t.channel.Name, a.rateAt(sec), a.params.rateWindowSec)
	if a.over.Holds(sec) {
		text += " That is over-ventilation, which under CPR hinders the blood's return to the heart."
	}
	if r, isRising := a.riseAt(sec); isRising {
		text += fmt.Sprintf(" The end-tidal CO2 rises from %.0f to %.0f mmHg. That is a hint of a return of spontaneous "+
			"circulation (ROSC) and no proof: better compressions, slower ventilation and bicarbonate raise it too.",
			r.beforeMmHg, r.afterMmHg)
	}
	return text
}

func (a *analysis) tests(sec float64) []method.Test {
	p := a.params
	rate := method.Test{
		Text:    fmt.Sprintf("The rate is %.0f /min, and may be up to %g", math.Round(a.rateAt(sec)), p.limitPerMin),
		Verdict: method.PassedIf(!p.isOver(a.rateAt(sec))),
	}
	if !a.arrested.Holds(sec) {
		rate = method.Test{Text: "Over-ventilation is not judged, as the marks say that the heart beats"}
	}
	r, isRising := a.riseAt(sec)
	if !isRising {
		r = rise{beforeMmHg: a.medianEtCO2(sec-riseBeforeSec, sec), afterMmHg: a.medianEtCO2(sec, sec+riseAfterSec)}
	}
	change := fmt.Sprintf("from %.0f to %.0f mmHg", r.beforeMmHg, r.afterMmHg)
	var rising method.Test
	switch {
	case isRising:
		rising = method.Test{Text: "EtCO2 rises suddenly, " + change, Verdict: method.Passed}
	case math.IsNaN(r.afterMmHg - r.beforeMmHg):
		rising.Text = "A rise of EtCO2 is not judged, for want of breaths with one"
	case p.isRise(r.beforeMmHg, r.afterMmHg):
		rising.Text = "EtCO2 goes " + change + ", but only later, or as CPR begins"
	default:
		rising.Text = fmt.Sprintf("No sudden rise: EtCO2 goes %s, and it takes %.3g mmHg and %.3g %%", change, p.riseMmHg, p.risePercent)
	}
	return []method.Test{rate, rising}
}

func (a *analysis) sections(t track, sec float64) []method.Section {
	smoothing := "Nothing oscillates faster than breathing here, so the signal is taken as it is."
	if windowSec := t.found.WindowSec.At(sec); windowSec > 0 {
		smoothing = fmt.Sprintf("Compressions or heartbeats show near here, and are removed by an average over %.2f s.", windowSec)
	}
	all := []method.Section{{Title: "The signal", Lines: []string{smoothing}}}
	b, has := a.lastBreath(sec)
	if !has {
		return all
	}
	lines := []string{
		"Inspiration begins at " + figure.Clock(b.TimeSec, 1) + ".",
		fmt.Sprintf("Its swing is %.0f %% of the largest around it.", 100*b.Share),
	}
	if b.source == fromCO2 {
		lines = append(lines, fmt.Sprintf("The CO2 falls %.0f %% of the way to its baseline, and must fall %.3g %%.",
			100*min(1, b.Fall), a.params.finding.leastPercent))
	}
	if !math.IsNaN(b.etco2MmHg) {
		lines = append(lines, fmt.Sprintf("The expiration before it peaks at %.1f mmHg: that is its EtCO2.", b.etco2MmHg))
	}
	return append(all, method.Section{Title: "The latest breath", Lines: lines})
}

// chart shows the signal around a time, as recorded and as counted.
func (a *analysis) chart(t track, sec float64) *figure.Chart {
	const reachSec, mostPoints = 10, 1000
	line := func(name string, hue figure.Hue, c signal.Channel) figure.Series {
		s := figure.Series{Name: name, Hue: hue}
		c = c.Slice(sec-reachSec, sec+reachSec)
		for i := 0; i < len(c.Samples); i += 1 + len(c.Samples)/mostPoints {
			charts.AddPoint(&s, c.Time(i)-sec, c.Samples[i])
		}
		return s
	}
	starts := figure.Series{Style: figure.Discs, Name: "inspiration", Hue: figure.Blue}
	for _, b := range a.breaths {
		if math.Abs(b.TimeSec-sec) < reachSec && b.source == t.source {
			charts.AddPoint(&starts, b.TimeSec-sec, t.found.Smoothed.At(b.TimeSec))
		}
	}
	return &figure.Chart{
		X:      figure.Axis{Label: "time from the cursor (s)", Low: -reachSec, High: reachSec},
		Y:      figure.Axis{Label: t.channel.Name},
		Series: []figure.Series{line("recorded", figure.Muted, t.channel), line("as counted", figure.Teal, t.found.Smoothed), starts},
	}
}
