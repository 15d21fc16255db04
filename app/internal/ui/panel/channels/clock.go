package channels

import (
	"errors"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/app/internal/workspace"
)

var (
	offsetSpec = param.Spec{Name: "the offset", Unit: "s", Min: -1e10, Max: 1e10}
	driftSpec  = param.Spec{Name: "the drift", Unit: "ppm", Min: -1e5, Max: 1e5}
)

func offsetText(k cases.Clock) string { return kit.Plain(workspace.RoundTime(k.OffsetSec), 10) }
func driftText(k cases.Clock) string  { return kit.Plain(math.Round(10*k.DriftPPM)/10, 10) }

func (s source) findClock() { loading.Align(s.host, []int{s.index}) }

// clockFields returns the fields of the file's clock, with the button that finds it.
func (s source) clockFields() fyne.CanvasObject {
	clock := s.get().Clock
	offset := s.clockField(offsetSpec, offsetText(clock), func(k *cases.Clock, sec float64) { k.OffsetSec = sec })
	drift := s.clockField(driftSpec, driftText(clock), func(k *cases.Clock, ppm float64) { k.DriftPPM = ppm })
	align := kit.MainButton("Align", s.host.Actions.Guard(s.findClock))
	right := container.NewHBox(kit.Sized(84, 0, titled("Drift (ppm)", drift)), kit.Sized(68, 0, titled("", align)))
	return kit.Row(nil, titled("Offset (s)", offset), right)
}

func titled(title string, o fyne.CanvasObject) fyne.CanvasObject {
	return kit.CloseLines(kit.Quiet(kit.Line(title)), o)
}

// clockField returns the field for one number of the clock, which set changes.
func (s source) clockField(spec param.Spec, shown string, set func(*cases.Clock, float64)) *kit.Field {
	file := s.get()
	return s.host.NewLiveField(shown, func(text string) {
		value, err := spec.Parse(text)
		if !s.host.Report("Clock of "+file.Name(), err) {
			clock := file.Clock
			set(&clock, value)
			s.host.Workspace.SetClock(s.index, clock)
		}
	})
}

// clockButton returns a button that tells the file's offset and opens askClock.
func (s source) clockButton() fyne.CanvasObject {
	clock := s.get().Clock
	if clock == (cases.Clock{}) {
		return kit.MainButton("Align…", s.host.Actions.Guard(s.askClock))
	}
	button := kit.NewPushButton(figure.Fixed(clock.OffsetSec, 2)+" s", s.host.Actions.Guard(s.askClock))
	button.Importance = widget.LowImportance
	return button
}

func (s source) askClock() {
	h, before := s.host, s.get().Clock
	offset, drift := h.NewField(offsetText(before)), h.NewField(driftText(before))
	form := kit.NewForm()
	form.AddRow("Offset (s)", offset)
	form.AddRow("Drift (ppm)", drift)
	hint := kit.Quiet(kit.Paragraph("The offset is added to the file's own times. Align finds both numbers."))

	var clock cases.Clock
	check := func() error {
		offsetSec, offsetErr := offsetSpec.Parse(offset.Text)
		driftPPM, driftErr := driftSpec.Parse(drift.Text)
		clock = cases.Clock{OffsetSec: offsetSec, DriftPPM: driftPPM, Confirmed: offsetSec == 0 && driftPPM == 0}
		return errors.Join(offsetErr, driftErr)
	}
	align := kit.Button{Label: "Align", Do: s.findClock}
	apply := kit.Button{Label: "Apply", Check: check, Do: func() { s.place(clock) }}
	h.Ask("Clock of "+s.get().Name(), 440, 0, container.NewVBox(form.Container, hint), kit.Cancel, align, apply).Focus(offset)
}
