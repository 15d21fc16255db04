package widgets

import (
	"image"
	"image/color"
	"slices"
	"sync"

	"fyne.io/fyne/v2/canvas"

	"github.com/roscope/roscope/widgets/internal/paint"
)

// A plot is the picture of one pane. It is drawn again only when something in
// its frame, its pane or its markers has changed: never for the cursor.
type plot struct {
	raster *canvas.Raster
	// siblings, if not nil, are the plots that are drawn together with this one.
	siblings *[]*plot
	pane     Pane
	frame    frame
	markers  []Marker
	// gridTimes and gridValues follow from the frame.
	gridTimes, gridValues []tick

	stale   bool
	surface paint.Surface
	spans   []paint.Span
	heat    heatPainter
	// px is the size of a logical unit in pixels, times the look's unit.
	px float64
	y  scale
}

// frame is the part of a pane's picture that is not its content.
type frame struct {
	view       Interval
	values     bounds
	look       look
	background color.NRGBA
	width      float32
	dimmed     bool
}

func newPlot() *plot {
	p := &plot{stale: true}
	p.raster = canvas.NewRaster(p.image)
	p.raster.ScaleMode = canvas.ImageScalePixels
	return p
}

func (p *plot) set(pane Pane, f frame, markers []Marker) {
	changed := f != p.frame || !pane.looksLike(p.pane) || !slices.Equal(markers, p.markers)
	p.pane, p.frame, p.markers = pane, f, markers
	if changed {
		p.stale = true
		p.raster.Refresh()
	}
}

func (p *plot) image(w, h int) image.Image {
	if w != p.surface.W || h != p.surface.H {
		p.surface.Resize(w, h)
		p.stale = true
	}
	if p.siblings != nil {
		drawStale(*p.siblings)
	}
	drawStale([]*plot{p})
	return p.surface.Image
}

// drawStale draws those plots that need it, side by side on all cores. Fyne
// asks for one picture at a time, so the first request of a frame draws them all.
func drawStale(plots []*plot) {
	var group sync.WaitGroup
	for _, p := range plots {
		if p.stale && p.surface.Image != nil {
			p.stale = false
			group.Go(p.draw)
		}
	}
	group.Wait()
}

func (p *plot) x(sec float64) float64 { return p.frame.view.fraction(sec) * float64(p.surface.W) }

// thick returns a length in logical units as whole pixels, at least one.
func (p *plot) thick(units float64) int { return max(1, int(units*p.px+0.5)) }

func (p *plot) draw() {
	s, f := &p.surface, p.frame
	s.Clear(f.background)
	if f.width <= 0 {
		return
	}
	p.px, p.y = float64(s.W)/float64(f.width)*float64(f.look.unit), newScale(f.values, float64(s.H))
	for _, t := range p.gridTimes {
		x := paint.Pixel(p.x(t.value))
		s.Rect(x, 0, x+p.thick(0.7), s.H, f.look.grid)
	}
	for _, t := range p.gridValues {
		y := paint.Pixel(p.y.at(t.value))
		s.Rect(0, y, s.W, y+p.thick(0.7), f.look.grid)
	}
	if p.pane.Spectrogram != nil {
		p.heat.draw(s, p.pane.Spectrogram, f.view, f.values, p.pane.Colours)
	}
	for _, layer := range p.pane.Layers {
		p.drawLayer(layer)
	}
	p.drawMarkers()
	if f.dimmed {
		s.Rect(0, 0, s.W, s.H, paint.Fade(f.background, 0.55))
	}
}

// drawMarkers shades the intervals and draws a dashed line for each edge, unless
// the lines would be so many as to hide the signal.
func (p *plot) drawMarkers() {
	s := &p.surface
	important := 0
	for _, m := range p.markers {
		if m.Priority > 0 {
			important++
		}
	}
	room := s.W / p.thick(16)
	shaded := 0 // up to here, so that overlapping intervals cost no more than one
	for _, m := range p.markers {
		from, to, colour := paint.Pixel(p.x(m.From)), paint.Pixel(p.x(m.To)), nrgba(m.Colour)
		s.Rect(max(from, shaded), 0, to, s.H, paint.Fade(colour, 0.11))
		if to > from {
			shaded = max(shaded, to)
		}
		dash, period := p.thick(4), p.thick(7)
		if m.Selected {
			dash = period
		} else if len(p.markers) > room && (m.Priority <= 0 || important > room) {
			continue
		}
		for y := 0; y < s.H; y += period {
			s.Rect(from, y, from+p.thick(1), y+dash, colour)
			s.Rect(to, y, to+p.thick(1), y+dash, colour)
		}
	}
}
