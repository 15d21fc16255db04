package pairwindow

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/study/pair"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/part/painting"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/widgets"
)

// A half is one case of the window: a line that names it, and its panes.
type half struct {
	window *Window
	// given is the case as it came, and zero the event that it is to be locked at.
	given *cases.Case
	zero  cases.TimeChoice
	// zeroSec is where the timeline, which runs on the case's own clock, has its zero.
	zeroSec  float64
	timeline *widgets.Timeline

	analyser *analyser
	shown    analysis
	pictures painting.Pictures
	// panes are those of shown as the widget takes them, and ranges those that the user has fixed, by name.
	panes  []widgets.Pane
	ranges map[string][2]float64
	// zeros are the options of zeroChoice, and markerEvents the places of the markers among the case's events.
	zeros        []cases.TimeChoice
	markerEvents []int

	content               *fyne.Container
	stack                 *widgets.Stack
	name, origin, reading *widget.Label
	zeroChoice            *kit.Choice
	warnings              *kit.PushButton
}

func (w *Window) newHalf(c *cases.Case, zero cases.TimeChoice) *half {
	h := &half{window: w, given: c, zero: zero, timeline: widgets.NewTimeline(), ranges: map[string][2]float64{}}
	h.analyser = &analyser{paint: painting.NewPainter(func(p painting.Pictures) { h.pictures = p })}
	h.stack = widgets.NewStack(h.timeline)
	h.stack.OnResized = h.resized
	h.stack.OnRanged = h.ranged
	h.stack.OnMarkerMoved = func(int, widgets.Interval) { h.showMarkers() } // puts it back
	h.stack.OnMarkerTap = h.markerTapped

	h.name, h.reading = kit.Heading(shortened(pair.Heading(c))), kit.Quiet(kit.Line("Computing…"))
	h.origin = widget.NewLabel("")
	h.origin.Importance = widget.WarningImportance
	h.zeroChoice = w.NewChoice(nil, "", func(i int) { w.chooseZero(h, h.zeros[i]) })
	h.warnings = kit.FlatButton("", func() { w.Tell(pair.Name(h.given), strings.Join(h.shown.warnings, "\n\n")) })
	h.warnings.Hide()
	right := container.NewHBox(h.warnings, widget.NewLabel("Time zero"), kit.Sized(220, 0, h.zeroChoice))
	line := kit.Row(container.NewHBox(h.name, h.origin), h.reading, right)
	h.content = kit.Flush(h.stack, kit.Edges{Top: kit.Margins(0, 0, 0, 4, line)})
	return h
}

// shortened keeps a heading from widening the window.
func shortened(text string) string {
	const endLetters = 26
	if letters := []rune(text); len(letters) > 2*endLetters {
		return string(letters[:endLetters]) + "…" + string(letters[len(letters)-endLetters:])
	}
	return text
}

// locked returns a copy of the case whose times count from the chosen zero or, if that event is gone, as they elapse.
func (h *half) locked() *cases.Case {
	c := h.given.Clone()
	if c.Time = h.zero; !pair.Has(c, h.zero) {
		c.Time = cases.TimeChoice{}
	}
	return c
}

// onShow returns the case that is drawn or, before the first run, the one that will be.
func (h *half) onShow() *cases.Case {
	if h.shown.Outcome == nil {
		return h.locked()
	}
	return h.shown.Case
}

// draw shows all but the panes, which Window.showPanes hands to the widget.
func (h *half) draw() {
	if h.shown.Outcome == nil {
		return
	}
	c := h.shown.Case
	kit.SetText(h.name, shortened(pair.Heading(c)))
	kit.SetText(h.origin, string(c.Origin()))
	kit.SetVisible(h.origin, c.Origin() != signal.Recorded)
	kit.SetButtonText(h.warnings, kit.Count(len(h.shown.warnings), "warning"))
	kit.SetVisible(h.warnings, len(h.shown.warnings) > 0)
	h.showZeros()
	h.showMarkers()
	h.showReading()
	arranged := *h.shown.Outcome
	arranged.Panes = h.arrangedPanes()
	h.panes = h.pictures.StackPanes(&arranged)
	kit.Relayout(h.content)
}

// arrangedPanes returns the panes on show with the heights and ranges that the user has given them here.
func (h *half) arrangedPanes() []scene.Shown {
	panes := slices.Clone(h.shown.Panes)
	for i := range panes {
		pane := &panes[i]
		pane.Setting.Weight = cmp.Or(h.window.panes.weights[pane.Name()], pane.Setting.Weight)
		if fixed, isSet := h.ranges[pane.Name()]; isSet && pane.Spectra == nil {
			pane.Low, pane.High = fixed[0], fixed[1]
		}
	}
	return panes
}

func (h *half) showZeros() {
	c := h.shown.Case
	h.zeros = append([]cases.TimeChoice{{}}, pair.Zeros(c)...)
	if !slices.Contains(h.zeros, c.Time) {
		h.zeros = append(h.zeros, c.Time)
	}
	names := []string{"none: elapsed time"}
	for _, zero := range h.zeros[1:] {
		base, _ := c.TimebaseOf(zero) // the event is there
		names = append(names, zero.ZeroText()+" at "+figure.Clock(base.ZeroSec, 0))
	}
	h.zeroChoice.Options = names
	h.zeroChoice.Display(names[slices.Index(h.zeros, c.Time)])
}

func (h *half) showMarkers() {
	var markers []widgets.Marker
	c := h.shown.Case
	h.markerEvents = nil
	for i, rank := range c.Ranks() {
		if e := c.Events[i]; !c.Hides(e) {
			markers = append(markers, painting.Marker(e, rank))
			h.markerEvents = append(h.markerEvents, i)
		}
	}
	h.stack.SetMarkers(markers)
}

// showReading gives the method's answer at the cursor.
func (h *half) showReading() {
	switch o := h.shown.Outcome; {
	case o == nil:
	case o.Complete():
		kit.SetText(h.reading, o.Case.Method.Name+": "+o.Result.Status(h.timeline.Cursor()).Text)
	case o.Err != nil:
		kit.SetText(h.reading, kit.Sentence(o.Err))
	default:
		kit.SetText(h.reading, "")
	}
}

// markerTapped puts the cursor on an event, and on a double click locks the case there.
func (h *half) markerTapped(marker int, double bool) {
	c, event := h.shown.Case, h.markerEvents[marker]
	h.timeline.GoTo(c.Events[event].TimeSec)
	if double && c.Events[event].Label != "" {
		h.zero = c.TimeFromEvent(event)
		h.window.analyse()
	}
}

func (h *half) resized(weights []float64) {
	for i, pane := range h.shown.Panes[:min(len(weights), len(h.shown.Panes))] {
		if !painting.HasOnlyNote(h.shown.Outcome, pane) {
			h.window.panes.weights[pane.Name()] = weights[i]
		}
	}
	h.window.draw()
}

// ranged fixes a pane's vertical range, or with equal ends frees it. Its twin in the other case gets the same.
func (h *half) ranged(pane int, low, high float64) {
	w, fixed := h.window, [2]float64{low, high}
	h.ranges[h.shown.Panes[pane].Name()] = fixed
	for _, twin := range scene.Twins(w.upper.shown.Panes, w.lower.shown.Panes) {
		if h == w.upper && twin[0] == pane || h == w.lower && twin[1] == pane {
			w.upper.ranges[w.upper.shown.Panes[twin[0]].Name()] = fixed
			w.lower.ranges[w.lower.shown.Panes[twin[1]].Name()] = fixed
		}
	}
	w.draw()
}
