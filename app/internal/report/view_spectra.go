package report

import (
	"context"
	"image"
	"image/color"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/roscope/roscope/app/internal/figure"
)

// strips is a spectrogram reduced to about the resolution of its picture. Where
// several cells are merged, the strongest stays.
type strips struct {
	*figure.Spectra
	normalised bool
	// A strip merges stride columns. Those from first on are kept, as levels in
	// dB for each row of the picture from the bottom up.
	stride, first int
	levels        [][]float64
	// The picture has rows rows from lowBin to highBin.
	rows            int
	lowBin, highBin float64
	peaks           []float64
}

func (f paneFrame) drawSpectra(ctx context.Context) error {
	width, height := f.grains(), max(1, int(f.area.Height()/f.Grain()/2))
	from, to := (f.time.low-f.Spectra.StartSec)/f.Spectra.StepSec, (f.time.high-f.Spectra.StartSec)/f.Spectra.StepSec
	s := &strips{
		Spectra: f.Spectra, normalised: f.Setting.Normalised, stride: int(max(1, (to-from)/float64(width))),
		rows: height, lowBin: f.values.low / f.Spectra.StepPerMin, highBin: f.values.high / f.Spectra.StepPerMin,
	}
	// Strip k is centred on k in these coordinates.
	from, to = (from+0.5)/float64(s.stride)-0.5, (to+0.5)/float64(s.stride)-0.5
	count := (s.Columns + s.stride - 1) / s.stride
	s.first = int(max(0, min(from, float64(count))))
	s.levels = make([][]float64, int(max(0, min(to+2, float64(count))))-s.first)
	if s.compute(ctx, count); ctx.Err() != nil {
		return ctx.Err()
	}
	floorDB, ceilingDB := f.Setting.FloorDB, f.Setting.CeilingDB
	f.Image(f.area, s.picture(width, from, to, s.referenceDB()+floorDB, ceilingDB-floorDB))
	return nil
}

// compute goes through all strips on all cores: the peaks of those out of view count for the reference.
func (s *strips) compute(ctx context.Context, count int) {
	s.peaks = make([]float64, s.Columns)
	bins := int(max(1, min(float64(s.Bins), s.highBin+1)))
	var group sync.WaitGroup
	for core, cores := 0, runtime.GOMAXPROCS(0); core < cores; core++ {
		group.Go(func() {
			fill, density, merged := s.NewWorker(), make([]float64, bins), make([]float64, bins)
			for strip := core; strip < count && ctx.Err() == nil; strip += cores {
				s.merge(merged, strip, fill, density)
				if k := strip - s.first; k >= 0 && k < len(s.levels) {
					for bin, v := range merged {
						merged[bin] = decibels(v)
					}
					s.levels[k] = make([]float64, s.rows)
					stretch(s.levels[k], merged, s.lowBin, s.highBin)
				}
			}
		})
	}
	group.Wait()
}

func decibels(density float64) float64 { return max(-3000, min(3000, 10*math.Log10(density))) }

// stronger is max, but for a NaN, which loses.
func stronger(a, b float64) float64 {
	if b > a || math.IsNaN(a) {
		return b
	}
	return a
}

func (s *strips) merge(merged []float64, strip int, fill func(int, []float64), density []float64) {
	for bin := range merged {
		merged[bin] = math.NaN()
	}
	for column := strip * s.stride; column < min((strip+1)*s.stride, s.Columns); column++ {
		fill(column, density)
		peak, gain := math.NaN(), 1.0
		for _, v := range density {
			peak = stronger(peak, v)
		}
		if s.peaks[column] = peak; s.normalised && peak > 0 {
			gain = 1 / peak
		}
		for bin, v := range density {
			merged[bin] = stronger(merged[bin], gain*v)
		}
	}
}

func (s *strips) referenceDB() float64 {
	peaks := slices.DeleteFunc(s.peaks, func(peak float64) bool { return !(peak >= 0) })
	if slices.Sort(peaks); len(peaks) == 0 || s.normalised {
		return 0
	}
	if reference := peaks[int(figure.ReferenceQuantile*float64(len(peaks)-1))]; reference > 0 {
		return decibels(reference)
	}
	return 0
}

// stretch fills dst with the part of src from one fractional index to another:
// with the strongest cell that each place covers, or else between the nearest two.
func stretch(dst, src []float64, from, to float64) {
	step, last := (to-from)/float64(len(dst)), float64(len(src)-1)
	for i := range dst {
		centre := from + (float64(i)+0.5)*step
		dst[i] = math.NaN()
		if step >= 1 {
			for j := max(0, math.Ceil(from+float64(i)*step)); j < from+float64(i+1)*step && j <= last; j++ {
				dst[i] = stronger(dst[i], src[int(j)])
			}
		} else if centre >= -0.5 && centre < last+0.5 {
			centre = max(0, min(centre, last))
			below, above := src[int(centre)], src[int(math.Ceil(centre))]
			if dst[i] = below + (above-below)*(centre-math.Floor(centre)); math.IsNaN(dst[i]) {
				dst[i] = src[int(math.Round(centre))]
			}
		}
	}
}

// picture colours the strips between two places. It is white where there is no spectrum.
func (s *strips) picture(width int, from, to, floorDB, rangeDB float64) image.Image {
	const shades = 255
	palette := color.Palette{color.White}
	for i := range shades {
		palette = append(palette, mapColour(float64(i)/(shades-1)))
	}
	picture := image.NewPaletted(image.Rect(0, 0, width, s.rows), palette)
	cells, pixels := make([]float64, len(s.levels)), make([]float64, width)
	for row := range s.rows {
		for k, strip := range s.levels {
			cells[k] = strip[row]
		}
		stretch(pixels, cells, from-float64(s.first), to-float64(s.first))
		for x, level := range pixels {
			if share := (level - floorDB) / rangeDB; !math.IsNaN(share) {
				picture.SetColorIndex(x, s.rows-1-row, 1+uint8(max(0, min(1, share))*(shades-1)+0.5))
			}
		}
	}
	return picture
}
