package widgets

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/roscope/roscope/widgets/internal/paint"
)

// heatPainter draws spectrograms, and keeps its scratch space between frames.
//
// It first reduces the columns in view to strips: a colour index for each row of
// pixels. Then it fills the image row by row, each pixel from one strip or,
// when zoomed in, from a mix of two.
type heatPainter struct {
	rows    []binRange
	picks   []stripPick
	strips  []int16 // by row, then strip; negative where there is no spectrum
	merged  []int16
	nStrips int
}

// binRange is the bins from first through last, or, if mix is set, that share
// in 256 of the way from first to last.
type binRange struct{ first, last, mix int }

// stripPick is that share in 256 of the way from a strip to the next. The strip is −1 for none.
type stripPick struct{ strip, mix int32 }

func (h *heatPainter) draw(surface *paint.Surface, s *Spectrogram, view Interval, rates bounds, colours ColourScale) {
	h.mapRows(s, rates, surface.H)
	origin, perPixel := (view.From-s.startSec)/s.stepSec, view.Length()/s.stepSec/float64(surface.W)
	h.picks, h.nStrips = h.picks[:0], surface.W+3
	h.strips = slices.Grow(h.strips[:0], h.nStrips*surface.H)[:h.nStrips*surface.H]
	if perPixel < 1 {
		h.spread(s, origin, perPixel, surface.W, colours)
	} else {
		h.condense(s, origin, perPixel, surface.W, colours)
	}
	var palette [256]uint32
	for i := range palette {
		palette[i] = paint.Pack(nrgba(colours.Map[i*len(colours.Map)/256]))
	}
	for y := range surface.H {
		row, strips := surface.Row(y), h.strips[y*h.nStrips:][:h.nStrips]
		for x, pick := range h.picks {
			if pick.strip < 0 {
				continue
			}
			index := int32(strips[pick.strip])
			if pick.mix != 0 {
				if next := int32(strips[pick.strip+1]); index|next >= 0 {
					index += (next - index) * pick.mix >> 8
				} else if pick.mix >= 128 {
					index = next
				}
			}
			if index >= 0 {
				binary.LittleEndian.PutUint32(row[4*x:], palette[uint8(index)])
			}
		}
	}
}

func (h *heatPainter) mapRows(s *Spectrogram, rates bounds, height int) {
	h.rows = h.rows[:0]
	perRow := (rates.high - rates.low) / s.binWidth / float64(height)
	for y := range height {
		middle := rates.high/s.binWidth - (float64(y)+0.5)*perRow
		r := binRange{first: paint.Pixel(middle - perRow/2 + 1), last: paint.Pixel(middle + perRow/2)}
		if perRow < 1 {
			middle = snap(middle, perRow)
			r.first = paint.Pixel(middle)
			r.last, r.mix = r.first+1, max(1, int(256*(middle-float64(r.first))))
		}
		r.first, r.last = max(r.first, 0), min(r.last, s.bins-1)
		h.rows = append(h.rows, r)
	}
}

// snap moves a pixel's middle onto the middle of a cell that lies under the
// pixel, so that blending with its neighbours never dims a peak.
func snap(at, perPixel float64) float64 {
	if whole := math.Round(at); math.Abs(at-whole) <= perPixel/2+1e-9 {
		return whole
	}
	return at
}

// spread makes a strip of each column in view, for a column wider than a pixel.
func (h *heatPainter) spread(s *Spectrogram, origin, perPixel float64, width int, colours ColourScale) {
	first := max(0, paint.Pixel(origin))
	for i := first; i < min(s.columns, paint.Pixel(origin+perPixel*float64(width))+2); i++ {
		h.fillStrip(i-first, s.levels[0][i*s.bins:][:s.bins], s.reference, colours)
	}
	for x := range width {
		pick, at := stripPick{strip: -1}, origin+(float64(x)+0.5)*perPixel
		if at >= -0.5 && at < float64(s.columns)-0.5 && s.columns > 0 {
			at = max(0, min(snap(at, perPixel), float64(s.columns-1)))
			pick = stripPick{int32(max(0, int(at)-first)), int32(256 * (at - math.Floor(at)))}
		}
		h.picks = append(h.picks, pick)
	}
}

// condense makes a strip for each pixel, of the strongest cells under it.
func (h *heatPainter) condense(s *Spectrogram, origin, perPixel float64, width int, colours ColourScale) {
	depth := min(int(math.Log2(perPixel)), len(s.levels)-1)
	level := s.levels[depth]
	columns := len(level) / s.bins
	edge := func(x int) int {
		return max(0, min(columns, paint.Pixel((origin+float64(x)*perPixel+0.5)/float64(int(1)<<depth))))
	}
	for x := range width {
		from, to := edge(x), edge(x+1)
		if x == width-1 {
			to = min(columns, to+min(depth, 1)) // a coarse column that the view's end cuts
		}
		if from >= to {
			h.picks = append(h.picks, stripPick{strip: -1})
			continue
		}
		h.merged = append(h.merged[:0], level[from*s.bins:][:s.bins]...)
		for i := from + 1; i < to; i++ {
			raise(h.merged, level[i*s.bins:])
		}
		h.fillStrip(x, h.merged, s.reference, colours)
		h.picks = append(h.picks, stripPick{strip: int32(x)})
	}
}

func (h *heatPainter) fillStrip(strip int, column []int16, reference int, colours ColourScale) {
	floor := reference + int(colours.FloorDB*stepsPerDB)
	gain := 255 << 16 / max(1, int((colours.CeilingDB-colours.FloorDB)*stepsPerDB))
	for y, r := range h.rows {
		level := noLevel
		if r.mix != 0 && r.first < r.last {
			level = int(column[r.first]) + (int(column[r.last])-int(column[r.first]))*r.mix>>8
		} else {
			for bin := r.first; bin <= r.last; bin++ {
				level = max(level, int(column[bin]))
			}
		}
		index := max(0, min(255, (level-floor)*gain>>16))
		if level == noLevel {
			index = -1
		}
		h.strips[y*h.nStrips+strip] = int16(index)
	}
}
