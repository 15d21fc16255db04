package chart

import (
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// frame is a chart laid out in a box: a header, the area of the data, and the axes around it.
type frame struct {
	paint.Painter
	figure.Chart
	box, area sheet.Box
	x, y      scale.Scale
	header    []headerItem
	yTicks    []scale.Tick
	// counts are the series that stand in rows under the horizontal axis.
	counts []figure.Series
	// compact, for a low box, names the vertical axis in the header.
	compact bool
	// inlineLabel puts the short name of the horizontal axis among its numbers.
	inlineLabel bool
}

// newFrame lays out a chart, and reports whether the box leaves room for the data.
func newFrame(p paint.Painter, chart figure.Chart, box sheet.Box) (f frame, fits bool) {
	em := p.Em
	f = frame{Painter: p, Chart: chart, box: box, area: box, compact: box.Height() < 18*em}
	f.inlineLabel = f.compact && chart.Heat == nil && !chart.Square && f.Small(figure.Muted).Width(chart.X.Label) < 3*em
	f.x, f.y = ranges(chart)

	f.area.Top = f.layOutHeader() + 0.55*em
	f.area.Bottom -= 1.5 * em
	if chart.X.Label != "" && !f.inlineLabel {
		f.area.Bottom -= 1.3 * em
	}
	f.counts = countsThatFit(chart, f.area.Height()/3, countRowEm*em)
	f.area.Bottom -= float64(len(f.counts)) * countRowEm * em
	f.area.Right -= 0.4 * em
	if chart.Heat != nil {
		f.area.Right -= f.colourBarWidth()
	}
	// The left margin holds the vertical ticks, which depend on the height.
	f.y.Start, f.y.End = f.area.Bottom, f.area.Top
	f.area.Left += min(f.WidestLabel(f.verticalTicks()), box.Width()/3) + 0.5*em + f.uprightLabelWidth()
	if len(f.counts) > 0 {
		f.area.Left = max(f.area.Left, box.Left+countHeadEm*em)
	}
	if min(f.area.Width(), f.area.Height()) < em {
		return f, false
	}
	if chart.Square {
		f.equaliseUnits()
	}
	f.x.Start, f.x.End = f.area.Left, f.area.Right
	f.y.Start, f.y.End = f.area.Bottom, f.area.Top
	f.yTicks = f.verticalTicks()
	return f, true
}

// ranges returns the scales of a chart's axes without their places. A range
// that follows the data has a margin for markers and labels.
func ranges(chart figure.Chart) (x, y scale.Scale) {
	if chart.Heat != nil {
		columns, rows := heatSize(chart.Heat)
		return scale.Scale{Low: -0.5, High: float64(columns) - 0.5}, scale.Scale{Low: -0.5, High: float64(rows) - 0.5}
	}
	xs, ys := scale.Extent{Log: chart.X.Log}, scale.Extent{Log: chart.Y.Log}
	xMargin, yMargin := 0.0, 0.06
	for _, s := range chart.Series {
		if s.Style != figure.Levels {
			xs.Add(s.X...)
		}
		if s.Style != figure.Rules && s.Style != figure.Spans {
			ys.Add(s.Y...)
			ys.Add(s.YHigh...)
		}
		if (!s.Style.IsLine() || isMarker(s.Marker)) && len(s.X) > 0 {
			xMargin = 0.04
		}
		if len(s.Labels) > 0 && s.Style != figure.Counts {
			yMargin = 0.1
		}
	}
	return xs.Scale(chart.X.Low, chart.X.High, xMargin), ys.Scale(chart.Y.Low, chart.Y.High, yMargin)
}

// equaliseUnits shrinks the area about its centre until a unit is as long on
// both axes, unless too little would be left of it.
func (f *frame) equaliseUnits() {
	aspect := scale.Aspect(f.x, f.y)
	width := min(f.area.Width(), f.area.Height()*aspect)
	height := min(f.area.Height(), f.area.Width()/aspect)
	if min(width, height) >= f.Em {
		f.area = sheet.Around(f.area.Centre(), width, height)
	}
}

// uprightLabelWidth returns the room for the name beside the vertical axis, or 0 if none stands there.
func (f *frame) uprightLabelWidth() float64 {
	if f.compact || f.Y.Label == "" {
		return 0
	}
	return 1.6 * f.Em
}

// spacedTicks returns ticks at least leastEm apart, and further on a long axis.
func (f *frame) spacedTicks(s scale.Scale, leastEm float64) []scale.Tick {
	return s.Ticks(max(leastEm*f.Em, s.Length()/10))
}

func (f *frame) verticalTicks() []scale.Tick {
	if f.Heat != nil {
		return namedTicks(f.Heat.YNames, f.y, 1.2*f.Em)
	}
	return f.spacedTicks(f.y, 2)
}

// horizontalTicks measures a first set of labels, and returns ticks far enough apart for the widest.
func (f *frame) horizontalTicks() []scale.Tick {
	names := f.X.Names
	if f.Heat != nil {
		names = f.Heat.XNames
	}
	if names != nil || f.Heat != nil {
		widest := f.WidestLabel(namedTicks(names, f.x, 0))
		return namedTicks(names, f.x, min(widest, f.area.Width()/2)+0.5*f.Em)
	}
	const leastEm = 3.2
	widest := f.WidestLabel(f.spacedTicks(f.x, leastEm))
	return f.spacedTicks(f.x, max(leastEm, widest/f.Em+1.2))
}

func (f *frame) drawVerticalAxis() {
	face := f.Small(figure.Muted)
	numbersWidth := min(f.WidestLabel(f.yTicks), f.area.Left-f.box.Left-0.5*f.Em-f.uprightLabelWidth())
	for _, t := range f.yTicks {
		y := f.y.Place(t.Value)
		if f.Heat == nil {
			f.Across(f.Hairline(paint.GridOpacity), y, f.area.Left, f.area.Right)
		}
		f.Text(face, sheet.At(f.area.Left-0.4*f.Em, y), sheet.Right, face.Fit(t.Text, numbersWidth))
	}
	if f.uprightLabelWidth() > 0 {
		nameFace := f.Plain(figure.Muted)
		centre := sheet.At(f.area.Left-numbersWidth-1.4*f.Em, f.area.Centre().Y)
		f.Upright(nameFace, centre, nameFace.Fit(f.Y.Label, f.area.Height()))
	}
}

func (f *frame) drawHorizontalAxis() {
	numbersY := f.area.Bottom + 0.85*f.Em
	numbers := f.NewLabelRow(numbersY, f.box.Left, f.box.Right)
	if f.inlineLabel {
		numbers.Write(f.area.Right, f.X.Label)
	} else {
		face := f.Plain(figure.Muted)
		if f.compact {
			face = f.Small(figure.Muted)
		}
		f.NewLabelRow(numbersY+1.3*f.Em, f.box.Left, f.box.Right).WriteIn(face, f.area.Centre().X, f.X.Label)
	}
	for _, t := range f.horizontalTicks() {
		if !f.x.Shows(t.Value) {
			continue
		}
		x := f.x.Place(t.Value)
		numbers.Write(x, t.Text)
		if f.Heat == nil {
			f.Down(f.Hairline(paint.GridOpacity), x, f.area.Top, f.area.Bottom)
		}
	}
	if f.Heat == nil {
		f.Across(f.Hairline(paint.AxisOpacity), f.area.Bottom, f.area.Left, f.area.Right)
	}
}
