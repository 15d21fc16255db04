package report

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	dotRadiusEm = 0.19
	bandOpacity = 0.16
	// denseSamples in a grain make a line an envelope.
	denseSamples = 3
)

// withNeighbours returns the samples between two times, and one more at each end for the line to lead to.
func withNeighbours(c signal.Channel, fromSec, toSec float64) signal.Channel {
	return c.Slice(fromSec-1/c.RateHz, toSec+1/c.RateHz)
}

func timesWithin(layer figure.Layer, fromSec, toSec float64) (timesSec, values []float64) {
	from, _ := slices.BinarySearch(layer.TimesSec, fromSec)
	count, _ := slices.BinarySearch(layer.TimesSec[from:], math.Nextafter(toSec, math.Inf(1)))
	n := len(layer.Values)
	return layer.TimesSec[from:][:count], layer.Values[min(from, n):min(from+count, n)]
}

func (f paneFrame) layerPen(layer figure.Layer) sheet.Pen {
	pen := f.pen(layer.Hue, 0.075)
	if layer.Kind == figure.Level {
		pen = f.pen(layer.Hue, 0.09, 0.15, 0.25)
	}
	pen.Colour = f.layerColour(layer)
	return pen
}

func (f paneFrame) drawLayer(layer figure.Layer) {
	switch layer.Kind {
	case figure.Line:
		f.drawLine(layer)
	case figure.Dots:
		apart := f.area.Width() / ((f.time.high - f.time.low) * layer.Signal.RateHz)
		radius := max(0.055*f.em, min(dotRadiusEm*f.em, 0.3*apart))
		points := sheet.Thin(f.points(layer.Signal.Slice(f.time.low, f.time.high)), f.Grain())
		f.drawDots(layer, radius, distinct(points, f.area, radius))
	case figure.States:
		f.drawStates(layer)
	case figure.Marks:
		f.drawMarks(layer)
	case figure.Bars:
		f.drawBars(layer)
	case figure.Level:
		if f.values.shows(layer.Low) {
			f.Across(f.layerPen(layer), f.values.place(layer.Low), f.area.Left, f.area.Right)
		}
	case figure.Band:
		if band := f.column(f.area.Left, f.area.Right, layer.Low, layer.High); band.Height() > 0 {
			f.Boxes(sheet.Tint(f.layerColour(layer), bandOpacity), band)
		}
	}
}

// column returns the part in the pane of a box from one value to another.
func (f paneFrame) column(left, right, low, high float64) sheet.Box {
	top, bottom := f.values.clamped(high), f.values.clamped(low)
	return sheet.Box{Left: max(left, f.area.Left), Top: min(top, bottom), Right: min(right, f.area.Right), Bottom: max(top, bottom)}
}

func (f paneFrame) points(c signal.Channel) []sheet.Point {
	points := make([]sheet.Point, len(c.Samples))
	for i, v := range c.Samples {
		points[i] = at(f.time.place(c.Time(i)), f.values.place(v))
	}
	return points
}

// grains returns the number of narrowest columns across the pane.
func (f paneFrame) grains() int { return int(math.Ceil(f.area.Width() / f.Grain())) }

// edge returns the place and the time at which one of those columns begins.
func (f paneFrame) edge(grain int) (x, sec float64) {
	x = min(f.area.Left+float64(grain)*f.Grain(), f.area.Right)
	return x, f.time.value(x)
}

func (f paneFrame) drawLine(layer figure.Layer) {
	c, pen := layer.Signal, f.layerPen(layer)
	if c.RateHz*(f.time.high-f.time.low) < denseSamples*float64(f.grains()) {
		f.Lines(pen, f.area.Clip(f.points(withNeighbours(c, f.time.low, f.time.high)))...)
	} else {
		f.Polygons(pen.Colour, f.envelope(c, pen.Width/2)...)
	}
}

// envelope returns the shapes that a round pen would cover in drawing every sample.
func (f paneFrame) envelope(c signal.Channel, radius float64) [][]sheet.Point {
	var (
		shapes [][]sheet.Point
		run    []sheet.Box
	)
	for grain := range f.grains() + 1 {
		left, fromSec := f.edge(grain)
		right, toSec := f.edge(grain + 1)
		var values extent
		from, to := c.Index(fromSec), c.Index(toSec)
		if values.add(c.Samples[from:to]...); values.some && values.high >= f.values.low && values.low <= f.values.high {
			values.add(c.Samples[max(0, from-1)]) // to join the column before
			run = append(run, f.column(left, right, values.low, values.high))
		} else if len(run) > 0 {
			shapes, run = append(shapes, outline(run, radius, f.Grain())), run[:0]
		}
	}
	return shapes
}

// outline goes around adjacent columns at a distance.
func outline(columns []sheet.Box, distance, columnWidth float64) []sheet.Point {
	reach := max(1, int(distance/columnWidth))
	var upper, lower []sheet.Point
	for i := -reach; i < len(columns)+reach; i++ {
		top, bottom := math.Inf(1), math.Inf(-1)
		for j := max(0, i-reach); j <= min(len(columns)-1, i+reach); j++ {
			rise := math.Sqrt(max(0, distance*distance-math.Pow(float64(j-i)*columnWidth, 2)))
			top, bottom = min(top, columns[j].Top-rise), max(bottom, columns[j].Bottom+rise)
		}
		x := columns[0].Left + (float64(i)+0.5)*columnWidth
		upper, lower = append(upper, at(x, top)), append(lower, at(x, bottom))
	}
	slices.Reverse(lower)
	return append(upper, lower...)
}

func (f paneFrame) drawDots(layer figure.Layer, radius float64, points []sheet.Point) {
	if layer.Behind {
		f.Rings(sheet.Pen{Colour: f.layerColour(layer), Width: 0.4 * radius}, 1.7*radius, points...)
		return
	}
	if f.Spectra != nil && radius > 0.1*f.em {
		f.Discs(mapColour(0), 1.35*radius, points...)
	}
	f.Discs(f.layerColour(layer), radius, points...)
}

func (f paneFrame) drawMarks(layer figure.Layer) {
	var marks []sheet.Box
	times, _ := timesWithin(layer, f.time.low, f.time.high)
	for _, sec := range times {
		mark := sheet.Around(at(f.time.place(sec), f.area.Bottom-0.25*f.em), 0.055*f.em, 0.4*f.em)
		if last := len(marks) - 1; last >= 0 && mark.Left <= marks[last].Right {
			marks[last].Right = mark.Right
		} else {
			marks = append(marks, mark)
		}
	}
	f.Boxes(f.layerColour(layer), marks...)
}

// drawBars makes one of the bars that fall in the same grain.
func (f paneFrame) drawBars(layer figure.Layer) {
	times, heights := timesWithin(layer, f.time.low, f.time.high)
	apart := []float64{2 * f.em}
	for i := 1; i < len(times); i++ {
		apart = append(apart, f.time.place(times[i])-f.time.place(times[i-1]))
	}
	slices.Sort(apart)
	width := max(f.Grain(), min(0.7*f.em, apart[(len(apart)-1)/2]/2))
	if layer.Behind {
		width *= 1.6
	}
	var bars []sheet.Box
	for i := 0; i < len(heights); {
		x, reach := f.time.place(times[i]), extent{some: true}
		reach.add(heights[i])
		for i++; i < len(heights) && f.time.place(times[i]) < x+f.Grain(); i++ {
			reach.add(heights[i])
		}
		if bar := f.column(x-width/2, x+width/2, reach.low, reach.high); bar.Height() > 0 {
			bars = append(bars, bar)
		}
	}
	f.Boxes(f.layerColour(layer), bars...)
}
