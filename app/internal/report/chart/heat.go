package chart

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// heatSize returns the size of a grid that holds every name and value, and at least one cell.
func heatSize(heat *figure.Heat) (columns, rows int) {
	columns = max(1, len(heat.XNames))
	for _, row := range heat.Values {
		columns = max(columns, len(row))
	}
	return columns, max(1, len(heat.YNames), len(heat.Values))
}

// namedTicks returns a tick for each cell's name, or for every nth so that they are a distance apart.
func namedTicks(names []string, s scale.Scale, apart float64) []scale.Tick {
	stride := math.Ceil(apart * (s.High - s.Low) / max(s.Length(), 1))
	var ticks []scale.Tick
	for i := 0; i < len(names); i += max(1, int(stride)) {
		ticks = append(ticks, scale.Tick{Value: float64(i), Text: names[i]})
	}
	return ticks
}

// colourScale returns the scale that runs up the colour bar, and its ticks unless all cells are empty.
func (f *frame) colourScale() (scale.Scale, []scale.Tick) {
	var values scale.Extent
	for _, row := range f.Heat.Values {
		values.Add(row...)
	}
	s := values.Scale(0, 0, 0)
	s.Start, s.End = f.area.Bottom, f.area.Top
	if !values.Found {
		return s, nil
	}
	return s, f.spacedTicks(s, 2)
}

func (f *frame) colourBarWidth() float64 {
	_, ticks := f.colourScale()
	return 1.3*f.Em + f.WidestLabel(ticks)
}

// drawHeat draws the cells, and the colour bar to their right.
func (f *frame) drawHeat() {
	colours, ticks := f.colourScale()
	for j, row := range f.Heat.Values {
		for i, v := range row {
			x, y := float64(i), float64(j)
			cell := sheet.Box{
				Left: f.x.Place(x - 0.5), Right: f.x.Place(x + 0.5),
				Top: f.y.Place(y + 0.5), Bottom: f.y.Place(y - 0.5),
			}
			f.drawCell(cell, v, colours.Share(v))
		}
	}
	bar := f.area
	bar.Left, bar.Right = f.area.Right+0.6*f.Em, f.area.Right+1.3*f.Em
	f.ColourBar(bar)
	for _, t := range ticks {
		f.Text(f.Small(figure.Muted), sheet.At(bar.Right+0.3*f.Em, colours.Place(t.Value)), sheet.Left, t.Text)
	}
}

// drawCell fills a cell with the colour at a share of the map, and writes its value
// below the centre, where a marker may lie, if there is room. An empty cell gets a dot.
func (f *frame) drawCell(cell sheet.Box, value, share float64) {
	centre := cell.Centre()
	if math.IsNaN(share) {
		f.Discs(f.Hairline(paint.AxisOpacity).Colour, min(0.1*f.Em, cell.Width()/4, cell.Height()/4), centre)
		return
	}
	f.Boxes(paint.MapColour(share), cell)
	const darkBelowShare = 0.6
	face := f.Small(figure.Ink)
	face.Colour = figure.Ink.On(share < darkBelowShare)
	text := figure.Number(value, 3)
	if cell.Height() > 3.2*f.Em && cell.Width() > max(3*f.Em, face.Width(text)) {
		f.Text(face, sheet.At(centre.X, centre.Y+f.Em), sheet.Centre, text)
	}
}
