package report

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// frame is a chart laid out in a box: a header, the area of the data, and the axes around it.
type frame struct {
	painter
	figure.Chart
	box, area sheet.Box
	x, y      scale
	header    []headerItem
	yTicks    []tick
	// In a compact frame the vertical axis is named in the header, and a short
	// name of the horizontal one stands among its numbers.
	compact, inlineLabel bool
}

func newFrame(p painter, chart figure.Chart, box sheet.Box) (f frame, fits bool) {
	em := p.em
	f = frame{painter: p, Chart: chart, box: box, area: box, compact: box.Height() < 18*em}
	f.inlineLabel = f.compact && chart.Heat == nil && !chart.Square && f.small(figure.Muted).Width(chart.X.Label) < 3*em
	f.x, f.y = chartScales(chart)
	f.area.Top = f.layOutHeader() + 0.55*em
	if f.area.Bottom -= 1.5 * em; chart.X.Label != "" && !f.inlineLabel {
		f.area.Bottom -= 1.3 * em
	}
	if f.area.Right -= 0.4 * em; chart.Heat != nil {
		f.area.Right -= f.colourBarWidth()
	}
	f.y.start, f.y.end = f.area.Bottom, f.area.Top
	f.area.Left += min(f.widest(f.verticalTicks()), box.Width()/3) + 0.5*em + f.uprightLabelWidth()
	if min(f.area.Width(), f.area.Height()) < em {
		return f, false
	}
	if chart.Square {
		f.square()
	}
	f.x.start, f.x.end, f.y.start, f.y.end = f.area.Left, f.area.Right, f.area.Bottom, f.area.Top
	f.yTicks = f.verticalTicks()
	return f, true
}

func chartScales(chart figure.Chart) (x, y scale) {
	if chart.Heat != nil {
		columns, rows := heatSize(chart.Heat)
		return scale{low: -0.5, high: float64(columns) - 0.5}, scale{low: -0.5, high: float64(rows) - 0.5}
	}
	xs, ys := extent{log: chart.X.Log}, extent{log: chart.Y.Log}
	xMargin, yMargin := 0.0, 0.06
	for _, s := range chart.Series {
		if s.Style != figure.Levels {
			xs.add(s.X...)
		}
		if s.Style != figure.Rules && s.Style != figure.Spans {
			ys.add(s.Y...)
		}
		if s.Style != figure.Solid && s.Style != figure.Dashed && len(s.X) > 0 {
			xMargin = 0.04
		}
		if len(s.Labels) > 0 {
			yMargin = 0.1
		}
	}
	return xs.scale(chart.X.Low, chart.X.High, xMargin), ys.scale(chart.Y.Low, chart.Y.High, yMargin)
}

// square shrinks the area about its centre until a unit is as long on both axes.
func (f *frame) square() {
	aspect := math.Abs((f.x.warp(f.x.high) - f.x.warp(f.x.low)) / (f.y.warp(f.y.high) - f.y.warp(f.y.low)))
	width, height := min(f.area.Width(), f.area.Height()*aspect), min(f.area.Height(), f.area.Width()/aspect)
	if min(width, height) >= f.em {
		f.area = sheet.Around(f.area.Centre(), width, height)
	}
}

func (f *frame) uprightLabelWidth() float64 {
	if f.compact || f.Y.Label == "" {
		return 0
	}
	return 1.6 * f.em
}

func (p painter) widest(ticks []tick) float64 {
	var width float64
	for _, t := range ticks {
		width = max(width, p.small(figure.Muted).Width(t.text))
	}
	return width
}

// spacing returns how far apart the ticks of an axis should be: further on a long one.
func (f *frame) spacing(s scale, leastEm float64) float64 {
	return max(leastEm*f.em, s.length()/10)
}

func (f *frame) verticalTicks() []tick {
	if f.Heat != nil {
		return namedTicks(f.Heat.YNames, f.y, 1.2*f.em)
	}
	return f.y.ticks(f.spacing(f.y, 2))
}

func (f *frame) horizontalTicks() []tick {
	if f.Heat != nil {
		return namedTicks(f.Heat.XNames, f.x, min(f.widest(namedTicks(f.Heat.XNames, f.x, 0)), f.area.Width()/2)+0.5*f.em)
	}
	ticks := f.x.ticks(f.spacing(f.x, 3.2))
	return f.x.ticks(f.spacing(f.x, max(3.2, f.widest(ticks)/f.em+1.2)))
}

func (f *frame) drawAxes() {
	face, em := f.small(figure.Muted), f.em
	numbersWidth := min(f.widest(f.yTicks), f.area.Left-f.box.Left-0.5*em-f.uprightLabelWidth())
	for _, t := range f.yTicks {
		y := f.y.place(t.value)
		if f.Heat == nil {
			f.Across(f.hairline(gridOpacity), y, f.area.Left, f.area.Right)
		}
		f.Text(face, at(f.area.Left-0.4*em, y), sheet.Right, face.Fit(t.text, numbersWidth))
	}
	if f.uprightLabelWidth() > 0 {
		label := f.plain(figure.Muted)
		f.Upright(label, at(f.area.Left-numbersWidth-1.4*em, f.area.Centre().Y), label.Fit(f.Y.Label, f.area.Height()))
	}
	f.drawHorizontalAxis()
}

func (f *frame) drawHorizontalAxis() {
	face, em := f.small(figure.Muted), f.em
	row := numberRow{painter: f.painter, y: f.area.Bottom + 0.85*em, left: f.box.Left, right: f.box.Right}
	if f.inlineLabel {
		row.write(f.area.Right, f.X.Label)
	} else {
		if !f.compact {
			face = f.plain(figure.Muted)
		}
		label := numberRow{painter: f.painter, y: row.y + 1.3*em, left: row.left, right: row.right}
		label.writeIn(face, f.area.Centre().X, f.X.Label)
	}
	for _, t := range f.horizontalTicks() {
		x := f.x.place(t.value)
		if row.write(x, t.text); f.Heat == nil {
			f.Down(f.hairline(gridOpacity), x, f.area.Top, f.area.Bottom)
		}
	}
	if f.Heat == nil {
		f.Across(f.hairline(axisOpacity), f.area.Bottom, f.area.Left, f.area.Right)
	}
}

// numberRow centres texts on places along a line, moves them in from its ends,
// and leaves out those that would touch another.
type numberRow struct {
	painter
	y, left, right float64
	taken          []sheet.Box
}

func (r *numberRow) write(x float64, text string) { r.writeIn(r.small(figure.Muted), x, text) }

func (r *numberRow) writeIn(face sheet.Type, x float64, text string) {
	if text = face.Fit(text, r.right-r.left); text == "" {
		return
	}
	width := face.Width(text)
	centre := at(max(r.left+width/2, min(r.right-width/2, x)), r.y)
	if box := sheet.Around(centre, width+0.3*r.em, r.em); !overlapsAny(box, r.taken) {
		r.taken = append(r.taken, box)
		r.Text(face, centre, sheet.Centre, text)
	}
}
