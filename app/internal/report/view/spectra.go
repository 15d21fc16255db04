package view

import (
	"context"
	"image"
	"image/color"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
)

// spectrogram is spectra reduced to about the resolution of their picture: runs
// of columns are merged into strips, and bins into rows. The strongest cell stays.
type spectrogram struct {
	*figure.Spectra
	normalised bool
	// Each of the strips merges columnsPerStrip columns.
	strips, columnsPerStrip int
	// The picture has rows rows, from the fractional bin lowBin to highBin.
	rows            int
	lowBin, highBin float64
	// levelsDB holds the strips in view, from firstStrip on, each by row from the bottom up.
	levelsDB   [][]float64
	firstStrip int
	// peaks has the greatest density of every column, in view or not.
	peaks []float64
}

// drawSpectra fills the pane with its spectrogram. It fails only if ctx is cancelled.
func (f paneFrame) drawSpectra(ctx context.Context) error {
	width := f.grains()
	fromColumn := (f.time.Low - f.Spectra.StartSec) / f.Spectra.StepSec
	toColumn := (f.time.High - f.Spectra.StartSec) / f.Spectra.StepSec
	s := &spectrogram{
		Spectra:         f.Spectra,
		normalised:      f.Setting.Normalised,
		columnsPerStrip: int(max(1, (toColumn-fromColumn)/float64(width))),
		rows:            max(1, int(f.area.Height()/f.Grain()/2)),
		lowBin:          f.values.Low / f.Spectra.StepPerMin,
		highBin:         f.values.High / f.Spectra.StepPerMin,
	}
	s.strips = (s.Columns + s.columnsPerStrip - 1) / s.columnsPerStrip
	// Strip k is centred on k in these coordinates.
	fromStrip := (fromColumn+0.5)/float64(s.columnsPerStrip) - 0.5
	toStrip := (toColumn+0.5)/float64(s.columnsPerStrip) - 0.5
	bounded := func(strip float64) int { return int(max(0, min(strip, float64(s.strips)))) }
	s.firstStrip = bounded(fromStrip)
	s.levelsDB = make([][]float64, bounded(toStrip+2)-s.firstStrip)
	s.compute(ctx)
	if err := ctx.Err(); err != nil {
		return err
	}
	floorDB := s.referenceDB() + f.Setting.FloorDB
	rangeDB := f.Setting.CeilingDB - f.Setting.FloorDB
	f.Image(f.area, s.picture(width, fromStrip, toStrip, floorDB, rangeDB))
	return nil
}

// compute fills in peaks and levelsDB, on all cores. It goes through the strips
// out of view too, as their peaks count for the reference.
func (s *spectrogram) compute(ctx context.Context) {
	s.peaks = make([]float64, s.Columns)
	bins := int(max(1, min(float64(s.Bins), s.highBin+1)))
	cores := runtime.GOMAXPROCS(0)
	var group sync.WaitGroup
	for core := range cores {
		group.Go(func() {
			fill := s.NewWorker()
			merged, scratch := make([]float64, bins), make([]float64, bins)
			for strip := core; strip < s.strips && ctx.Err() == nil; strip += cores {
				s.merge(merged, strip, fill, scratch)
				k := strip - s.firstStrip
				if k < 0 || k >= len(s.levelsDB) {
					continue
				}
				for bin, v := range merged {
					merged[bin] = decibels(v)
				}
				s.levelsDB[k] = make([]float64, s.rows)
				resample(s.levelsDB[k], merged, s.lowBin, s.highBin)
			}
		})
	}
	group.Wait()
}

// decibels returns the level of a density, which is finite unless the density is NaN or negative.
func decibels(density float64) float64 { return max(-3000, min(3000, 10*math.Log10(density))) }

// stronger returns the greater of two values, and NaN only if both are.
func stronger(a, b float64) float64 {
	if b > a || math.IsNaN(a) {
		return b
	}
	return a
}

// merge sets dst to the strongest density of each bin within a strip, and notes
// the peaks of the strip's columns. It overwrites scratch, which is as long as dst.
func (s *spectrogram) merge(dst []float64, strip int, fill func(column int, density []float64), scratch []float64) {
	for bin := range dst {
		dst[bin] = math.NaN()
	}
	for column := strip * s.columnsPerStrip; column < min((strip+1)*s.columnsPerStrip, s.Columns); column++ {
		fill(column, scratch)
		peak := math.NaN()
		for _, v := range scratch {
			peak = stronger(peak, v)
		}
		s.peaks[column] = peak
		gain := 1.0
		if s.normalised && peak > 0 {
			gain = 1 / peak
		}
		for bin, v := range scratch {
			dst[bin] = stronger(dst[bin], gain*v)
		}
	}
}

// referenceDB returns the level that the colour bar calls 0 dB. It reorders peaks.
func (s *spectrogram) referenceDB() float64 {
	if s.Reference > 0 && !s.normalised {
		return decibels(s.Reference)
	}
	peaks := slices.DeleteFunc(s.peaks, func(peak float64) bool { return !(peak >= 0) })
	if len(peaks) == 0 || s.normalised {
		return 0
	}
	slices.Sort(peaks)
	if reference := peaks[int(figure.ReferenceQuantile*float64(len(peaks)-1))]; reference > 0 {
		return decibels(reference)
	}
	return 0
}

// resample fills dst with the part of src between two fractional indices, and
// with NaN outside src. In shrinking it keeps the strongest cell that each place
// covers; in stretching it interpolates, or takes the nearest cell beside a gap.
func resample(dst, src []float64, from, to float64) {
	step := (to - from) / float64(len(dst))
	last := float64(len(src) - 1)
	for i := range dst {
		centre := from + (float64(i)+0.5)*step
		dst[i] = math.NaN()
		switch {
		case step >= 1:
			for j := max(0, math.Ceil(from+float64(i)*step)); j < from+float64(i+1)*step && j <= last; j++ {
				dst[i] = stronger(dst[i], src[int(j)])
			}
		case centre >= -0.5 && centre < last+0.5:
			centre = max(0, min(centre, last))
			below, above := src[int(centre)], src[int(math.Ceil(centre))]
			dst[i] = below + (above-below)*(centre-math.Floor(centre))
			if math.IsNaN(dst[i]) {
				dst[i] = src[int(math.Round(centre))]
			}
		}
	}
}

// picture colours the strips between two fractional indices. It is white where there is no spectrum.
func (s *spectrogram) picture(width int, fromStrip, toStrip, floorDB, rangeDB float64) image.Image {
	const shades = 255
	palette := color.Palette{color.White}
	for i := range shades {
		palette = append(palette, paint.MapColour(float64(i)/(shades-1)))
	}
	picture := image.NewPaletted(image.Rect(0, 0, width, s.rows), palette)
	cells, pixels := make([]float64, len(s.levelsDB)), make([]float64, width)
	for row := range s.rows {
		for k, strip := range s.levelsDB {
			cells[k] = strip[row]
		}
		resample(pixels, cells, fromStrip-float64(s.firstStrip), toStrip-float64(s.firstStrip))
		for x, level := range pixels {
			if share := (level - floorDB) / rangeDB; !math.IsNaN(share) {
				picture.SetColorIndex(x, s.rows-1-row, 1+uint8(max(0, min(1, share))*(shades-1)+0.5))
			}
		}
	}
	return picture
}
