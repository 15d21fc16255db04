package widgets

import (
	"image"
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/roscope/roscope/widgets/internal/paint"
	"github.com/roscope/roscope/widgets/internal/sheet"
)

// textRow returns the middle of a line in a pane's gutter, and reports whether the pane is high enough for it.
func (r *stackRenderer) textRow(pane, row int) (float32, bool) {
	height := r.edges[pane+1] - r.edges[pane]
	y := min(12*r.look.unit, height/2) + float32(row)*r.look.line()
	return r.edges[pane] + y, y+r.look.line()/2 <= height
}

// titleLines breaks a title that would reach the axis in two, if the pane has the room.
func (r *stackRenderer) titleLines(i int) []string {
	l, title := r.look, r.stack.panes[i].Title
	fits := func(text string) bool {
		return sheet.Label{Text: text, Size: 12 * l.unit, Bold: true}.Width() <= l.gutter()-l.margin()-32*l.unit
	}
	if _, high := r.textRow(i, 2); high && !fits(title) {
		for cut := strings.LastIndex(title, " "); cut > 0; cut = strings.LastIndex(title[:cut], " ") {
			if fits(title[:cut]) {
				return []string{title[:cut], title[cut+1:]}
			}
		}
	}
	return []string{title}
}

// labelGutter writes the title, and under the room for the value as much of
// the note, the legend and the colour bar as fits.
func (r *stackRenderer) labelGutter(i int, bars *int) {
	l, pane := r.look, r.stack.panes[i]
	room := l.gutter() - l.margin() - 40*l.unit
	titles := r.titleLines(i)
	for row, title := range titles {
		y, _ := r.textRow(i, row)
		r.labels.Text(sheet.Label{Text: title, Size: 12 * l.unit, Bold: true, Colour: nrgba(pane.Colour), X: l.margin(), Y: y, MaxWidth: l.gutter() - l.margin() - 4})
	}
	if len(pane.Layers) == 0 && pane.Spectrogram == nil {
		r.sayWhyEmpty(i, pane.Note)
		return
	}
	if where := pane.beyond(r.stack.timeline.view); where != "" {
		r.sayWhyEmpty(i, where)
	}
	row := len(titles)
	if pane.Read != nil {
		row++
	}
	if pane.Spectrogram != nil && r.edges[i+1]-r.edges[i] >= float32(row+2)*l.line() {
		r.colourBar(pane.Colours, r.edges[i+1]-1.5*l.line(), room-12*l.unit, bars)
	}
	line := func(text string, indent float32) (float32, bool) {
		y, fits := r.textRow(i, row)
		if text == "" || !fits || !r.labels.TextIfFree(sheet.Label{Text: text, Size: l.small(), Colour: l.muted, X: l.margin() + indent, Y: y, MaxWidth: room - indent}) {
			return 0, false
		}
		row++
		return y, true
	}
	line(pane.Note, 0)
	for _, layer := range pane.Layers {
		if layer.Kind == Level {
			continue
		}
		if y, shown := line(layer.Name, 14*l.unit); shown {
			if valueY, fits := r.textRow(i, row); fits && layer.Read != nil {
				r.legendValues = append(r.legendValues, legendValue{read: layer.Read, y: valueY})
				row++
			}
			w, h, radius := float32(9), float32(2), float32(0)
			switch layer.Kind {
			case Dots, Points:
				w, h, radius = 7, 7, 3.5
			case Marks:
				w, h = 1.5, 8
			case States, Bars, Band, Shades:
				h = 7
			}
			swatch := func(inset float32, colour color.NRGBA) {
				w, h := (w-2*inset)*l.unit, (h-2*inset)*l.unit
				r.labels.Rounded(l.margin()+(9*l.unit-w)/2, y-h/2, w, h, max(0, radius-inset)*l.unit, colour)
			}
			// Dots on a spectrogram have a dark rim or, if behind, a dark middle.
			switch colour, dark := nrgba(layer.Colour), (color.NRGBA{A: 0xff}); {
			case layer.Kind != Dots || pane.Spectrogram == nil:
				swatch(0, colour)
			case layer.Behind:
				swatch(-1, colour)
				swatch(1, dark)
			default:
				swatch(-1, dark)
				swatch(1, colour)
			}
		}
	}
}

func (r *stackRenderer) sayWhyEmpty(pane int, text string) {
	l := r.look
	r.labels.Text(sheet.Label{Text: text, Size: 12 * l.unit, Colour: l.muted, X: l.gutter() + r.plotWidth()/2, Y: (r.edges[pane] + r.edges[pane+1]) / 2, Anchor: 0.5, MaxWidth: r.plotWidth()})
}

func (r *stackRenderer) colourBar(colours ColourScale, y, width float32, bars *int) {
	l := r.look
	if *bars == len(r.colourBars) {
		r.colourBars = append(r.colourBars, canvas.NewRaster(nil))
	}
	bar := r.colourBars[*bars]
	*bars++
	bar.Generator = func(w, h int) image.Image {
		var s paint.Surface
		s.Resize(w, h)
		for x := range s.W {
			s.Rect(x, 0, x+1, s.H, nrgba(colours.Map[x*len(colours.Map)/s.W]))
		}
		return s.Image
	}
	sheet.Place(bar, fyne.NewPos(l.margin(), y), fyne.NewSize(width, 7*l.unit))
	r.labels.Reserve(l.margin(), y-2, width, 7*l.unit)
	label := sheet.Label{Text: signed(colours.FloorDB), Size: 10 * l.unit, Colour: l.muted, X: l.margin(), Y: y + 15*l.unit}
	r.labels.Text(label)
	label.Text, label.X, label.Anchor = signed(colours.CeilingDB)+" dB", l.margin()+width, 1
	r.labels.Text(label)
}
