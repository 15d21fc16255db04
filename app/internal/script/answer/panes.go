package answer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/dsp/signal"
)

// A signal's rate lies between these.
const minRateHz, maxRateHz = 1e-6, 1e9

// hues are given to the signals in turn.
var hues = []figure.Hue{figure.Teal, figure.Violet, figure.Amber, figure.Lime, figure.Orange, figure.Blue}

// paneSet makes the panes of a result's signals, spectra and marks. Each has its name as its ID.
type paneSet struct {
	method *method.Method
	input  method.Input
	clock  clock
	// timesSec are those of the rows, if any.
	timesSec []float64

	panes map[string]figure.Pane
	// specs declares those of the panes that the method does not.
	specs []method.PaneSpec
	// firstSignal and firstSpectra are IDs, or "".
	firstSignal, firstSpectra string
	warnings                  []string
}

func (p *paneSet) addAll(r *wire.Result) error {
	for i, s := range r.Signals {
		pane, err := p.signalPane(s, hues[i%len(hues)])
		if err == nil {
			err = p.add("a signal", s.Name, pane, 1)
		}
		if err != nil {
			return err
		}
		p.firstSignal = r.Signals[0].Name
	}
	for _, s := range r.Spectra {
		spectra, err := spectraOf(s, p.clock)
		if err != nil {
			return fmt.Errorf("the spectra %q: %w", s.Name, err)
		}
		if err := p.add("spectra", s.Name, figure.Pane{Unit: "/min", Spectra: spectra}, 2); err != nil {
			return err
		}
		p.firstSpectra = r.Spectra[0].Name
	}
	for _, marks := range r.Marks {
		if err := p.addMarks(marks); err != nil {
			return err
		}
	}
	return nil
}

// reservedIDs are those of panes that roscope adds.
var reservedIDs = []string{catalog.IndicatorPaneID, method.MorePanesID, "raters"}

// FreePaneName returns a name as near to the wanted one as a signal may have, beside signals of the taken names.
func FreePaneName(wanted string, taken []string) string {
	const roomForNumber = 4
	stem := oneLine(wanted, maxNameRunes-roomForNumber)
	if isOfAnother(stem) {
		stem = strings.NewReplacer("/", "_", ":", "_").Replace(stem)
	}
	name := stem
	for n := 2; slices.Contains(taken, name) || slices.Contains(reservedIDs, name) || name == catalog.RatePaneID; n++ {
		name = fmt.Sprintf("%s %d", stem, n)
	}
	return name
}

// add adds a pane. One with the name of a declared role takes that channel's place.
func (p *paneSet) add(kind, name string, pane figure.Pane, weight float64) error {
	taken := slices.Clone(reservedIDs)
	_, isTaken := p.panes[name]
	if isTaken || isOfAnother(name) || name == catalog.RatePaneID && (pane.Spectra == nil || p.firstSpectra != "") {
		taken = append(taken, name)
	}
	if err := checkName(kind, name, taken...); err != nil {
		return err
	}
	if pane.Title == "" {
		pane.Title = name
	}
	p.panes[name] = pane
	if !slices.ContainsFunc(p.method.Panes, func(spec method.PaneSpec) bool { return spec.ID == name }) {
		p.specs = append(p.specs, method.PaneSpec{ID: name, Title: name, Weight: weight})
	}
	return nil
}

// isOfAnother reports whether a layout would take an ID for that of a channel, or of a built-in method's pane.
func isOfAnother(id string) bool {
	name, _, hasSlash := strings.Cut(id, "/")
	_, err := catalog.Find(name)
	return hasSlash && err == nil || strings.HasPrefix(id, "channel:")
}

func (p *paneSet) signalPane(s wire.Signal, hue figure.Hue) (figure.Pane, error) {
	what := fmt.Sprintf("the signal %q", oneLine(s.Name, maxNameRunes))
	c := signal.Channel{Unit: oneLine(s.Unit, maxUnitRunes), RateHz: s.RateHz, StartSec: s.StartSec}
	c.Samples = p.drawable(what, s.Samples.Values())
	switch first := p.clock.first; {
	case s.RateHz == 0 && len(c.Samples) == len(p.timesSec):
		return p.rowsPane(c, hue), nil
	case s.RateHz == 0 && len(c.Samples) == len(first.Samples):
		c.RateHz, c.StartSec = first.RateHz, first.StartSec
	case s.RateHz == 0:
		return figure.Pane{}, fmt.Errorf("%s has %d values, which is neither one for each of the %d rows nor one for each of the "+
			"%d samples of %s. Give its rate and start, as in Signal(samples, rate_hz, start_s)",
			what, len(c.Samples), len(p.timesSec), len(first.Samples), first.Name)
	case s.RateHz < minRateHz || s.RateHz > maxRateHz:
		return figure.Pane{}, fmt.Errorf("%s has the rate %g Hz, which must be from %g to %g", what, s.RateHz, minRateHz, maxRateHz)
	}
	if len(c.Samples) == 0 {
		return figure.Pane{Hue: hue, Note: "No samples."}, nil
	}
	return figure.Trace(c, hue), p.clock.checkSpan(what, c.StartSec, c.Time(len(c.Samples)-1))
}

// rowsPane shows a value for each row: as a line if the rows are even, and otherwise as points.
func (p *paneSet) rowsPane(c signal.Channel, hue figure.Hue) figure.Pane {
	if len(p.timesSec) > 1 {
		if stepSec, isEven := evenStep(p.timesSec); isEven && stepSec >= 1/maxRateHz {
			c.RateHz, c.StartSec = 1/stepSec, p.timesSec[0]
			return figure.Trace(c, hue)
		}
	}
	points := figure.Layer{Kind: figure.Points, Hue: hue}
	for i, v := range c.Samples {
		if !math.IsNaN(v) {
			points.TimesSec = append(points.TimesSec, p.timesSec[i])
			points.Values = append(points.Values, v)
		}
	}
	return figure.Pane{Hue: hue, Unit: c.Unit, Layers: []figure.Layer{points}}
}

// drawable returns the samples or, with a warning, a copy in which those that no axis could hold are missing.
func (p *paneSet) drawable(what string, samples []float64) []float64 {
	count := 0
	for i, v := range samples {
		if math.Abs(v) > math.MaxFloat32 {
			if count++; count == 1 {
				samples = slices.Clone(samples)
			}
			samples[i] = math.NaN()
		}
	}
	if count > 0 {
		p.warnings = append(p.warnings,
			fmt.Sprintf("Of %s, %d values are infinite or beyond 1e38, and are shown as missing.", what, count))
	}
	return samples
}

// addMarks draws marks in the pane of their name, be it the result's or a role's, or else in one of their own.
func (p *paneSet) addMarks(marks wire.Marks) error {
	timesSec := slices.DeleteFunc(slices.Clone(marks.TimeSec.Values()), math.IsNaN)
	slices.Sort(timesSec)
	timesSec = slices.Compact(timesSec)
	if err := p.clock.checkTimes(fmt.Sprintf("the time of the marks %q", oneLine(marks.Name, maxNameRunes)), timesSec); err != nil {
		return err
	}
	layer := figure.Layer{Kind: figure.Marks, TimesSec: timesSec}
	if pane, has := p.panes[marks.Name]; has {
		pane.Layers = append(pane.Layers, layer)
		p.panes[marks.Name] = pane
		return nil
	}
	pane, weight := figure.Pane{Hue: figure.Amber}, 0.4
	if channel, has := p.input.First(method.Role(marks.Name)); has {
		pane, weight = figure.Trace(channel, method.Role(marks.Name).Hue()), 1
	}
	pane.Layers = append(pane.Layers, layer)
	return p.add("marks", marks.Name, pane, weight)
}

// takeRatePane makes the first spectra and a detection's pane of the pulse rate one. With neither spectra
// nor any rate there is no such pane.
func (p *paneSet) takeRatePane(result *method.Result) {
	pane := result.Panes[catalog.RatePaneID]()
	delete(result.Panes, catalog.RatePaneID)
	if own, has := p.panes[p.firstSpectra]; has {
		pane.Title, pane.Layers = own.Title, append(pane.Layers, own.Layers...)
		delete(p.panes, p.firstSpectra)
		p.specs = slices.DeleteFunc(p.specs, func(spec method.PaneSpec) bool { return spec.ID == p.firstSpectra })
	} else if math.IsNaN(result.Detection.RatePerMin.Stats().Max) {
		return
	}
	p.panes[catalog.RatePaneID] = pane
}

// status is the answer of a result without a detection: the value of its first signal.
func (p *paneSet) status(sec float64) method.Status {
	if c, has := p.panes[p.firstSignal].Signal(); has && !math.IsNaN(c.At(sec)) {
		return method.Status{Text: c.Name + " " + figure.Quantity(figure.Number(c.At(sec), 3), c.Unit), Hue: figure.Muted}
	}
	return method.Status{Text: "No value here", Hue: figure.Muted}
}
