// Package view draws panes on one time axis, with the events above them, as the
// window shows them: onto a page, or as a file of its own.
package view

import (
	"context"
	"io"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

// View is what is to be drawn: panes from the top down, and events in order of time, between two times.
type View struct {
	Title          string
	Origin         signal.Origin
	Panes          []scene.Shown
	Events         []signal.Event
	FromSec, ToSec float64
}

// Whole returns some panes of a case from its start to its end, with its events.
// A case of no length is given one second.
func Whole(c *cases.Case, panes []scene.Shown) View {
	fromSec, toSec := c.Span()
	if toSec == fromSec {
		toSec++
	}
	return View{Title: c.Title(), Origin: c.Origin(), Panes: panes, Events: c.PlainEvents(), FromSec: fromSec, ToSec: toSec}
}

// Write writes a view under its title, on white. It is 180 mm wide and, unless it has very many panes, at most 230 mm high.
func Write(ctx context.Context, w io.Writer, format sheet.Format, v View) error {
	const (
		width, maxHeight = 180 * paint.PointsPerMM, 230 * paint.PointsPerMM
		margin           = paint.PrintTextSize / 2
		titleEm          = 2
	)
	top := margin + titleEm*paint.PrintTextSize
	layout, err := LayOut(paint.OnPaper(nil), v, width-2*margin, maxHeight-top-margin)
	if err != nil {
		return err
	}
	return format.Write(w, v.Title, width, top+layout.Height()+margin, func(s *sheet.Sheet) error {
		p := paint.OnPaper(s)
		y := margin + 0.7*paint.PrintTextSize
		markWidth := p.OriginMark(v.Origin, sheet.At(width-margin, y))
		face := p.Bold(figure.Ink)
		p.Text(face, sheet.At(margin, y), sheet.Left, face.Fit(v.Title, width-2*margin-markWidth-p.Em))
		return layout.Draw(ctx, p, sheet.At(margin, top))
	})
}
