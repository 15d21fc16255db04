package summarytab

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

const (
	otherLength = "Another length…"
	noZero      = "The recording's start"
	otherZero   = "Another event…"
	allTimes    = "All times"
	// maxLabels is the most labels of events that are offered. A device's log can have hundreds.
	maxLabels = 16
)

// divisions are the intervals that are offered.
var divisions = []summary.Options{
	{EverySec: 10}, {EverySec: 30}, {EverySec: 60}, {EverySec: 120}, {EverySec: 300},
	{EverySec: 60, By: summary.ByCycle}, {EverySec: 60, By: summary.ByMark},
}

// A choice is the options as far as the user has chosen them.
type choice struct {
	options    summary.Options
	zeroChosen bool
}

// For returns the options for some cases, which decide the zero unless the user has.
func (c choice) For(all []summary.Case) summary.Options {
	if !c.zeroChosen {
		c.options.Zero = summary.DefaultZero(all)
	}
	return c.options
}

// An optionBar chooses the intervals, and the event that they count from.
type optionBar struct {
	window  *kit.Window
	changed func()
	choice  choice
	// cases are those last measured, and labels the events of theirs that are offered.
	cases  []summary.Case
	labels []summary.Label

	content        *fyne.Container
	division, zero *kit.Choice
	within         *kit.PushButton
}

func newOptionBar(w *kit.Window, changed func()) *optionBar {
	b := &optionBar{window: w, changed: changed, choice: choice{options: summary.Options{EverySec: summary.DefaultEverySec}}}
	var names []string
	for _, o := range divisions {
		names = append(names, divisionName(o))
	}
	b.division = w.NewChoice(append(names, otherLength), "", b.chooseDivision)
	b.zero = w.NewChoice(nil, "", b.chooseZero)
	b.within = kit.NewPushButton("", b.askRange)
	b.content = container.NewHBox(
		widget.NewLabel("Intervals"), kit.Sized(170, 0, b.division),
		widget.NewLabel("counted from"), kit.Sized(190, 0, b.zero), b.within)
	b.offer(nil)
	return b
}

func divisionName(o summary.Options) string {
	switch {
	case o.By == summary.ByCycle:
		return "CPR cycles"
	case o.By == summary.ByMark:
		return "Marked intervals"
	case o.EverySec == 60:
		return "Each minute"
	case math.Mod(o.EverySec, 60) == 0:
		return "Every " + kit.Plain(o.EverySec/60, 6) + " min"
	}
	return "Every " + kit.Plain(o.EverySec, 6) + " s"
}

// offer lists the labels of some cases' events, and says of each how many cases have it unless all do.
func (b *optionBar) offer(all []summary.Case) {
	b.cases = all
	b.labels = summary.Labels(all)
	b.labels = b.labels[:min(len(b.labels), maxLabels)]
	b.zero.Options = []string{noZero}
	for _, label := range b.labels {
		name := label.Text
		if label.Cases < len(all) {
			name = fmt.Sprintf("%s (%d of %d cases)", name, label.Cases, len(all))
		}
		b.zero.Options = append(b.zero.Options, name)
	}
	b.zero.Options = append(b.zero.Options, otherZero)
	b.display()
}

func (b *optionBar) display() {
	options := b.choice.For(b.cases)
	b.division.Display(divisionName(options))
	b.within.SetText(" " + cmp.Or(options.DescribeRange(), allTimes) + "… ")
	if i := slices.IndexFunc(b.labels, func(l summary.Label) bool { return l.Text == options.Zero }); i >= 0 {
		b.zero.Display(b.zero.Options[1+i])
	} else if b.cases != nil || b.choice.zeroChosen {
		b.zero.Display(cmp.Or(options.Zero, noZero))
	}
}

func (b *optionBar) chooseDivision(i int) {
	if i < len(divisions) {
		b.setDivision(divisions[i])
		return
	}
	b.display()
	b.window.AskText("The length of an interval", "In seconds, or as minutes:seconds.", "Use", func(text string) error {
		sec, err := figure.ParseClock(text)
		if err != nil {
			return err
		}
		if sec == 0 { // Check would take that for the default length
			return errors.New("an interval cannot be 0 s long")
		}
		o := summary.Options{EverySec: sec}
		if err := o.Check(); err != nil {
			return err
		}
		b.setDivision(o)
		return nil
	})
}

func (b *optionBar) setDivision(o summary.Options) {
	b.choice.options.By, b.choice.options.EverySec = o.By, o.EverySec
	b.display()
	b.changed()
}

func (b *optionBar) chooseZero(i int) {
	switch {
	case i == 0:
		b.setZero("")
	case i <= len(b.labels):
		b.setZero(b.labels[i-1].Text)
	default:
		b.display()
		const hint = "Its label. For the second of several, add #2, as in shock#2."
		b.window.AskText("Count from an event", hint, "Use", func(text string) error {
			b.setZero(strings.TrimSpace(text))
			return nil
		})
	}
}

func (b *optionBar) setZero(zero string) {
	b.choice.options.Zero, b.choice.zeroChosen = zero, true
	b.display()
	b.changed()
}
