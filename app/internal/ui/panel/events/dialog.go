package events

import (
	"cmp"
	"errors"
	"math"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/dsp/signal"
)

// farthestSec is how far from 0 an event may reach.
const farthestSec = 1e10

// askEvent lets the user change an event, and hands a valid one to take.
func askEvent(w *panel.Host, title string, e signal.Event, take func(signal.Event)) {
	label := w.NewField(e.Label)
	at := w.NewField(w.Timebase().Format(e.TimeSec, 3))
	duration := w.NewField(kit.Plain(e.DurationSec, 9))
	rater := w.NewField(e.Rater)
	energy := w.NewField("")
	if e.EnergyJ != 0 {
		energy = w.NewField(kit.Plain(e.EnergyJ, 9))
	}
	form := kit.NewForm()
	form.AddRow("Label", label)
	form.AddRow("Time", at)
	form.AddRow("Duration (s)", duration)
	form.AddRow("Rater", rater)
	if e.Is(signal.LabelShock) || e.EnergyJ != 0 {
		form.AddRow("Energy (J)", energy)
	}

	var typed signal.Event
	check := func() error {
		typed = e
		typed.Label = strings.TrimSpace(label.Text)
		typed.Rater = strings.TrimSpace(rater.Text)
		err := cmp.Or(
			readTime(at, w.Timebase(), &typed.TimeSec),
			readTime(duration, figure.Timebase{}, &typed.DurationSec),
			readEnergy(energy, &typed.EnergyJ))
		if err != nil {
			return err
		}
		return checkEvent(typed)
	}
	dialog := w.Ask(title, 400, 0, form.Container, kit.Cancel, kit.Button{Label: "Apply", Check: check, Do: func() { take(typed) }})
	if e.Is(signal.LabelExclude) {
		dialog.Focus(duration)
	} else {
		dialog.Focus(label)
	}
}

// readTime sets sec from a field, unless that is untouched: it shows fewer digits than sec has.
func readTime(f *kit.Field, base figure.Timebase, sec *float64) (err error) {
	if f.Edited() {
		*sec, err = figure.ParseTime(f.Text, base, *sec)
	}
	return err
}

// readEnergy sets energyJ from a field, unless that is untouched. An empty one gives 0, for an unknown energy.
func readEnergy(f *kit.Field, energyJ *float64) (err error) {
	if f.Edited() {
		*energyJ, err = param.ParseNumber(cmp.Or(strings.TrimSpace(f.Text), "0"))
	}
	return err
}

func checkEvent(e signal.Event) error {
	switch {
	case e.Label == "":
		return errors.New("an event must have a label")
	case e.DurationSec < 0 || e.DurationSec == 0 && e.Is(signal.LabelExclude):
		return errors.New("the duration must be above 0")
	case e.EnergyJ < 0:
		return errors.New("the energy must be above 0")
	case math.Abs(e.TimeSec)+e.DurationSec > farthestSec:
		return errors.New("that time is far outside the case")
	}
	return nil
}
