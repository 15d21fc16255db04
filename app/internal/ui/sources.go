package ui

import (
	"context"
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/format"
)

// This file puts the files of a case on one clock.

var (
	offsetSpec = param.Spec{Name: "the offset", Unit: "s", Min: -1e10, Max: 1e10}
	driftSpec  = param.Spec{Name: "the drift", Unit: "ppm", Min: -1e5, Max: 1e5}
)

// sourceCard shows one file and, unless it is the first, its clock.
func (v *viewer) sourceCard(i int) fyne.CanvasObject {
	s := v.c.Sources[i]
	more := v.menuButton("", func() []*fyne.MenuItem { return v.sourceItems(i) })
	more.Icon, more.Importance = theme.MoreHorizontalIcon(), widget.LowImportance
	card := container.NewVBox(row(nil, bold(line(fmt.Sprintf("File %d: %s", i+1, s.Name()))), more))
	if i == 0 {
		return card
	}
	number := func(spec param.Spec, value float64, set func(*cases.Clock, float64)) *field {
		return v.newField(typed(value, 10), func(text string) {
			if value, err := spec.Parse(text); !v.report("Clock of "+s.Name(), err) {
				clock := s.Clock
				set(&clock, value)
				v.setClock(i, clock)
			}
		})
	}
	offset := number(offsetSpec, milliseconds(s.OffsetSec), func(k *cases.Clock, sec float64) { k.OffsetSec = sec })
	drift := number(driftSpec, math.Round(10*s.DriftPPM)/10, func(k *cases.Clock, ppm float64) { k.DriftPPM = ppm })
	align := widget.NewButton("Align", v.onCase(func() { v.align(i) }))
	align.Importance = widget.HighImportance
	titled := func(title string, o fyne.CanvasObject) fyne.CanvasObject { return closeLines(quiet(line(title)), o) }
	card.Add(row(nil, titled("Offset (s)", offset), container.NewHBox(sized(84, 0, titled("Drift (ppm)", drift)), sized(68, 0, titled("", align)))))
	return card
}

func (v *viewer) sourceItems(i int) []*fyne.MenuItem {
	s := v.c.Sources[i]
	items := []*fyne.MenuItem{enabled(s.Path != "", v.item("Table layout and rate…", func() { v.rereadTable(i) }))}
	if i == 0 {
		return items
	}
	sec, stated := v.c.WallClockOffset(i)
	return append(items,
		v.item("Align by the compressions", func() { v.align(i) }),
		enabled(stated, v.item("Align by the files' clocks", func() { v.place(i, cases.Clock{OffsetSec: sec}) })),
		v.item("Remove from the case", func() {
			v.marking.selected = -1
			v.edit("Remove file", "", func(c *cases.Case) { c.Remove(i) })
		}))
}

func (v *viewer) sourcesItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for i, s := range v.c.Sources {
		items = append(items, submenu(fmt.Sprintf("%d: %s", i+1, s.Name()), v.sourceItems(i)))
	}
	return items
}

func (v *viewer) setClock(source int, clock cases.Clock) {
	v.marking.selected = -1
	v.edit("Shift file", "", func(c *cases.Case) { c.SetClock(source, clock) })
}

func (v *viewer) shiftSource(source int, bySec float64) {
	if source > 0 && source < len(v.c.Sources) {
		clock := v.c.Sources[source].Clock
		clock.OffsetSec = milliseconds(clock.OffsetSec + bySec)
		v.setClock(source, clock)
	}
}

// place sets a source's clock and brings the view to where it then overlaps the first.
func (v *viewer) place(source int, clock cases.Clock) {
	v.setClock(source, clock)
	first, _ := v.c.Sources[0].Recording.Span()
	from, to := v.c.Sources[source].Recording.Span()
	if view := v.timeline.View(); view.To < from+clock.OffsetSec || view.From > to+clock.OffsetSec || view.To < first {
		v.timeline.Remember()
		v.timeline.Pan(math.Max(first, from+clock.OffsetSec) - view.From)
		v.timeline.SetCursor(v.timeline.View().From + view.Length()/3)
	}
}

func (v *viewer) align(source int) {
	c := v.c
	v.runTask("Aligning "+c.Sources[source].Name(), func(ctx context.Context, _ func(float64)) func() {
		found, err := c.Align(ctx, source)
		return func() {
			if !v.report("Not aligned", err) && v.c == c {
				v.place(source, found.Clock)
				v.announce(fmt.Sprintf("Aligned at %s s, drift %s ppm, correlation %.2f",
					figure.Fixed(found.OffsetSec, 2), figure.Fixed(found.DriftPPM, 0), found.Correlation))
			}
		}
	})
}

// rereadTable lets the user correct how a file of the case was read.
func (v *viewer) rereadTable(source int) {
	s := v.c.Sources[source]
	var reread func(format.Options)
	reread = func(options format.Options) {
		v.runTask("Reading "+s.Name(), func(ctx context.Context, progress func(float64)) func() {
			options.Progress = progress
			read, err := cases.Read(ctx, s.Path, options)
			return func() {
				if err != nil {
					v.askHowToRead(s.Path, options, err, reread)
					return
				}
				v.marking.selected = -1
				v.edit("Read file again", "", func(c *cases.Case) { c.Replace(source, read) })
			}
		})
	}
	v.askHowToRead(s.Path, format.Options{RateHz: s.RateHz, Table: s.Table}, nil, reread)
}
