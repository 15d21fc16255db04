package view

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	dotRadiusEm = 0.19
	bandOpacity = 0.16
	// From envelopeSamplesPerGrain on, a line is drawn as its envelope.
	envelopeSamplesPerGrain = 3
)

// withNeighbours returns the samples between two times, and one more at each end for the line to lead to.
func withNeighbours(c signal.Channel, fromSec, toSec float64) signal.Channel {
	return c.Slice(fromSec-1/c.RateHz, toSec+1/c.RateHz)
}

// timesWithin returns a layer's times from fromSec to toSec, both included, and as many of their values as it has.
func timesWithin(layer figure.Layer, fromSec, toSec float64) (timesSec, values []float64) {
	from, _ := slices.BinarySearch(layer.TimesSec, fromSec)
	count, _ := slices.BinarySearch(layer.TimesSec[from:], math.Nextafter(toSec, math.Inf(1)))
	n := len(layer.Values)
	return layer.TimesSec[from:][:count], layer.Values[min(from, n):min(from+count, n)]
}

func (f paneFrame) layerPen(layer figure.Layer) sheet.Pen {
	pen := f.Pen(layer.Hue, 0.075)
	if layer.Kind == figure.Level {
		pen = f.Pen(layer.Hue, 0.09, 0.15, 0.25)
	}
	pen.Colour = f.layerColour(layer)
	return pen
}

func (f paneFrame) drawLayer(layer figure.Layer) {
	switch layer.Kind {
	case figure.Line:
		f.drawLine(layer)
		if f.Spectra == nil && !layer.Behind {
			f.drawCutOffs(layer)
		}
	case figure.Dots:
		apart := f.area.Width() / ((f.time.High - f.time.Low) * layer.Signal.RateHz)
		radius := max(0.055*f.Em, min(dotRadiusEm*f.Em, 0.3*apart))
		points := sheet.Thin(f.points(layer.Signal.Slice(f.time.Low, f.time.High)), f.Grain())
		f.drawDots(layer, radius, f.area.Distinct(points, radius))
	case figure.Points:
		f.drawPoints(layer)
	case figure.States:
		f.drawStates(layer)
	case figure.Marks:
		f.drawMarks(layer)
	case figure.Bars:
		f.drawBars(layer)
	case figure.Level:
		if f.values.Shows(layer.Low) {
			f.Across(f.layerPen(layer), f.values.Place(layer.Low), f.area.Left, f.area.Right)
		}
	case figure.Band:
		if band := f.valueBox(f.area.Left, f.area.Right, layer.Low, layer.High); band.Height() > 0 {
			f.Boxes(sheet.Tint(f.layerColour(layer), bandOpacity), band)
		}
	}
}

// points returns the place of each sample. That of a missing one has a NaN.
func (f paneFrame) points(c signal.Channel) []sheet.Point {
	points := make([]sheet.Point, len(c.Samples))
	for i, v := range c.Samples {
		points[i] = sheet.At(f.time.Place(c.Time(i)), f.values.Place(v))
	}
	return points
}

func (f paneFrame) drawLine(layer figure.Layer) {
	pen := f.layerPen(layer)
	samplesInView := layer.Signal.RateHz * (f.time.High - f.time.Low)
	if samplesInView < envelopeSamplesPerGrain*float64(f.grains()) {
		points := f.points(withNeighbours(layer.Signal, f.time.Low, f.time.High))
		f.Lines(pen, f.area.Clip(points)...)
	} else {
		f.Polygons(pen.Colour, f.envelope(layer.Signal, pen.Width/2)...)
	}
}

// envelope returns the shapes that a round pen would cover in drawing every sample: one for each stretch between gaps.
func (f paneFrame) envelope(c signal.Channel, radius float64) [][]sheet.Point {
	var (
		shapes  [][]sheet.Point
		columns []sheet.Box
	)
	// The grain after the last is empty, and so ends the last shape.
	for grain := range f.grains() + 1 {
		left, fromSec := f.grainStart(grain)
		right, toSec := f.grainStart(grain + 1)
		from, to := c.Index(fromSec), c.Index(toSec)
		var values scale.Extent
		values.Add(c.Samples[from:to]...)
		if values.Found && values.High >= f.values.Low && values.Low <= f.values.High {
			values.Add(c.Samples[max(0, from-1)]) // to join the column before
			columns = append(columns, f.valueBox(left, right, values.Low, values.High))
		} else if len(columns) > 0 {
			shapes = append(shapes, outline(columns, radius, f.Grain()))
			columns = columns[:0]
		}
	}
	return shapes
}

// outline returns the corners of a polygon that goes around adjacent columns at a distance.
func outline(columns []sheet.Box, distance, columnWidth float64) []sheet.Point {
	reach := max(1, int(distance/columnWidth))
	var upper, lower []sheet.Point
	for i := -reach; i < len(columns)+reach; i++ {
		top, bottom := math.Inf(1), math.Inf(-1)
		for j := max(0, i-reach); j <= min(len(columns)-1, i+reach); j++ {
			rise := math.Sqrt(max(0, distance*distance-math.Pow(float64(j-i)*columnWidth, 2)))
			top = min(top, columns[j].Top-rise)
			bottom = max(bottom, columns[j].Bottom+rise)
		}
		x := columns[0].Left + (float64(i)+0.5)*columnWidth
		upper = append(upper, sheet.At(x, top))
		lower = append(lower, sheet.At(x, bottom))
	}
	slices.Reverse(lower)
	return append(upper, lower...)
}

// drawDots draws rings for a layer that lies behind, and else discs, which have a dark rim on a spectrogram.
func (f paneFrame) drawDots(layer figure.Layer, radius float64, points []sheet.Point) {
	if layer.Behind {
		f.Rings(sheet.Pen{Colour: f.layerColour(layer), Width: 0.4 * radius}, 1.7*radius, points...)
		return
	}
	if f.Spectra != nil && radius > 0.1*f.Em {
		f.Discs(paint.MapColour(0), 1.35*radius, points...)
	}
	f.Discs(f.layerColour(layer), radius, points...)
}

// drawPoints draws a dot for each value in the pane's range, smaller where they crowd.
func (f paneFrame) drawPoints(layer figure.Layer) {
	timesSec, values := timesWithin(layer, f.time.Low, f.time.High)
	points := make([]sheet.Point, len(values))
	for i, v := range values {
		points[i] = sheet.At(f.time.Place(timesSec[i]), f.values.Place(v))
	}
	apart := f.area.Width() / float64(max(len(points), 1))
	radius := max(0.055*f.Em, min(dotRadiusEm*f.Em, 0.25*apart))
	f.drawDots(layer, radius, f.area.Distinct(points, radius))
}

// drawShades tints the times of the pane's Shades, each at least a grain wide. The tint is opaque,
// so it is drawn before all else.
func (f paneFrame) drawShades() {
	for _, layer := range f.Layers {
		if layer.Kind != figure.Shades {
			continue
		}
		var shades []sheet.Box
		for i, toSec := range layer.Values {
			fromSec := layer.TimesSec[i]
			if toSec < f.time.Low || fromSec > f.time.High {
				continue
			}
			shade := f.area
			shade.Left = f.time.Place(max(fromSec, f.time.Low))
			shade.Right = max(shade.Left+f.Grain(), f.time.Place(min(toSec, f.time.High)))
			shades = append(shades, shade)
		}
		f.Boxes(sheet.Tint(f.layerColour(layer), bandOpacity), shades...)
	}
}

// drawMarks draws a tick for each time, and joins those that touch.
func (f paneFrame) drawMarks(layer figure.Layer) {
	var marks []sheet.Box
	timesSec, _ := timesWithin(layer, f.time.Low, f.time.High)
	for _, sec := range timesSec {
		mark := sheet.Around(sheet.At(f.time.Place(sec), f.area.Bottom-0.25*f.Em), 0.055*f.Em, 0.4*f.Em)
		if last := len(marks) - 1; last >= 0 && mark.Left <= marks[last].Right {
			marks[last].Right = mark.Right
		} else {
			marks = append(marks, mark)
		}
	}
	f.Boxes(f.layerColour(layer), marks...)
}

// drawBars draws a bar for each time, and joins those that fall within one grain.
func (f paneFrame) drawBars(layer figure.Layer) {
	timesSec, heights := timesWithin(layer, f.time.Low, f.time.High)
	width := f.barWidth(timesSec)
	if layer.Behind {
		width *= 1.6
	}
	var bars []sheet.Box
	for i := 0; i < len(heights); {
		x := f.time.Place(timesSec[i])
		values := scale.Extent{Found: true} // holds 0, from which a bar rises
		values.Add(heights[i])
		for i++; i < len(heights) && f.time.Place(timesSec[i]) < x+f.Grain(); i++ {
			values.Add(heights[i])
		}
		if bar := f.valueBox(x-width/2, x+width/2, values.Low, values.High); bar.Height() > 0 {
			bars = append(bars, bar)
		}
	}
	f.Boxes(f.layerColour(layer), bars...)
}

// barWidth returns half the median distance between bars, from a grain to 0.7 em.
func (f paneFrame) barWidth(timesSec []float64) float64 {
	distances := []float64{2 * f.Em} // so that a single bar has one
	for i := 1; i < len(timesSec); i++ {
		distances = append(distances, f.time.Place(timesSec[i])-f.time.Place(timesSec[i-1]))
	}
	slices.Sort(distances)
	median := distances[(len(distances)-1)/2]
	return max(f.Grain(), min(0.7*f.Em, median/2))
}
