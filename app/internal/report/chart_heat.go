package report

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

func heatSize(heat *figure.Heat) (columns, rows int) {
	columns = max(1, len(heat.XNames))
	for _, row := range heat.Values {
		columns = max(columns, len(row))
	}
	return columns, max(1, len(heat.YNames), len(heat.Values))
}

// namedTicks returns a tick for each cell's name, or for each few so that they are that far apart.
func namedTicks(names []string, s scale, apart float64) []tick {
	stride := math.Ceil(apart * (s.high - s.low) / max(s.length(), 1))
	var ticks []tick
	for i := 0; i < len(names); i += max(1, int(stride)) {
		ticks = append(ticks, tick{float64(i), names[i]})
	}
	return ticks
}

// colourScale runs up the colour bar.
func (f *frame) colourScale() (s scale, ticks []tick) {
	var values extent
	for _, row := range f.Heat.Values {
		values.add(row...)
	}
	s = values.scale(0, 0, 0)
	s.start, s.end = f.area.Bottom, f.area.Top
	if !values.some {
		return s, nil
	}
	return s, s.ticks(f.spacing(s, 2))
}

func (f *frame) colourBarWidth() float64 {
	_, ticks := f.colourScale()
	return 1.3*f.em + f.widest(ticks)
}

func (f *frame) drawHeat() {
	colours, ticks := f.colourScale()
	for j, row := range f.Heat.Values {
		for i, v := range row {
			x, y := float64(i), float64(j)
			f.drawCell(sheet.Box{Left: f.x.place(x - 0.5), Top: f.y.place(y + 0.5), Right: f.x.place(x + 0.5), Bottom: f.y.place(y - 0.5)}, v, colours.share(v))
		}
	}
	bar := sheet.Box{Left: f.area.Right + 0.6*f.em, Top: f.area.Top, Right: f.area.Right + 1.3*f.em, Bottom: f.area.Bottom}
	f.colourBar(bar)
	for _, t := range ticks {
		f.Text(f.small(figure.Muted), at(bar.Right+0.3*f.em, colours.place(t.value)), sheet.Left, t.text)
	}
}

// drawCell also writes the value, where there is room for it above a marker.
func (f *frame) drawCell(cell sheet.Box, value, share float64) {
	if math.IsNaN(share) {
		f.Discs(f.hairline(axisOpacity).Colour, min(0.1*f.em, cell.Width()/4, cell.Height()/4), cell.Centre())
		return
	}
	f.Boxes(mapColour(share), cell)
	const darkBelow = 0.6
	face, text := f.small(figure.Ink), figure.Number(value, 3)
	if face.Colour = figure.Ink.On(share < darkBelow); cell.Height() > 3.2*f.em && cell.Width() > max(3*f.em, face.Width(text)) {
		f.Text(face, at(cell.Centre().X, cell.Centre().Y+f.em), sheet.Centre, text)
	}
}
