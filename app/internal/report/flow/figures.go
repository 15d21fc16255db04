package flow

import (
	"context"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/chart"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/report/view"
)

// View draws a view in about a height, under a heading unless that is empty.
// One with too many panes for a page is drawn in parts, each of that height.
func (f *Flow) View(ctx context.Context, heading string, v view.View, height float64) error {
	const maxPanes = 12
	for first := 0; first == 0 || first < len(v.Panes); first += maxPanes {
		part := v
		part.Panes = v.Panes[first:min(first+maxPanes, len(v.Panes))]
		layout, err := view.LayOut(f.p, part, textWidth, height)
		if err != nil {
			return err
		}
		if first == 0 && heading != "" {
			f.Heading(heading, layout.Height())
		}
		f.EnsureRoom(layout.Height())
		if err := layout.Draw(ctx, f.p, sheet.At(textLeft, f.y)); err != nil {
			return err
		}
		f.y += layout.Height() + Em
	}
	return nil
}

// Chart draws a chart as wide as the text.
func (f *Flow) Chart(c figure.Chart, height float64) {
	f.EnsureRoom(height)
	chart.Draw(f.p, c, sheet.Box{Left: textLeft, Top: f.y, Right: textRight, Bottom: f.y + height})
	f.y += height + Em
}

// Captioned is a chart with the words under it, which are cut to three lines.
type Captioned struct {
	Chart   figure.Chart
	Caption string
}

// Charts draws charts two in a row.
func (f *Flow) Charts(charts []Captioned) {
	const height, gap, maxCaptionLines = 150, 20, 3
	face := f.p.Small(figure.Muted)
	width := (textWidth - gap) / 2
	for row := range slices.Chunk(charts, 2) {
		f.EnsureRoom(height + maxCaptionLines*face.LineHeight())
		captionLines := 0
		for i, c := range row {
			left := textLeft + float64(i)*(width+gap)
			box := sheet.Box{Left: left, Top: f.y, Right: left + width, Bottom: f.y + height}
			chart.Draw(f.p, c.Chart, box)
			lines := fitLines(face, c.Caption, width, maxCaptionLines)
			for n, line := range lines {
				f.p.Text(face, sheet.At(left, box.Bottom+(float64(n)+0.7)*face.LineHeight()), sheet.Left, line)
			}
			captionLines = max(captionLines, len(lines))
		}
		f.y += height + float64(captionLines+1)*face.LineHeight()
	}
}
