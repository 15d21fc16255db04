package widgets

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"
)

// Levels are held in 16 bits, which spans any power that occurs.
const (
	stepsPerDB = 32
	noLevel    = math.MinInt16
	// referenceQuantile of the columns' peaks is 0 dB, so that a few knocks do not darken all else.
	referenceQuantile = 0.98
)

// SpectrogramSource describes spectra to be computed.
type SpectrogramSource struct {
	// Column i is centred on StartSec + i·StepSec, and bin j on j·BinWidth.
	StartSec, StepSec, BinWidth float64
	Columns, Bins               int
	// Normalised takes each column against its own peak.
	Normalised bool
	// Reference, if above 0, is the power that is 0 dB unless Normalised is set.
	Reference float64
	// NewWorker returns a function, for one goroutine, that fills power with a
	// column, or with NaN if there is none.
	NewWorker func() func(column int, power []float64)
}

// Spectrogram is spectra made ready to draw at any zoom. Where a pixel covers
// several cells it shows the strongest. It never changes.
type Spectrogram struct {
	startSec, stepSec, binWidth float64
	columns, bins               int
	// Each level holds the maxima of pairs of columns of the one below.
	levels    [][]int16
	reference int
}

// NewSpectrogram computes all columns, on all cores.
func NewSpectrogram(ctx context.Context, source SpectrogramSource) (*Spectrogram, error) {
	s := &Spectrogram{startSec: source.StartSec, stepSec: source.StepSec, binWidth: source.BinWidth, columns: source.Columns, bins: max(source.Bins, 1)}
	cells, peaks := make([]int16, s.columns*s.bins), make([]int16, s.columns)
	var group sync.WaitGroup
	for core, cores := 0, runtime.GOMAXPROCS(0); core < cores; core++ {
		group.Go(func() {
			fill, power := source.NewWorker(), make([]float64, s.bins)
			for i := core * s.columns / cores; i < (core+1)*s.columns/cores && (i%64 != 0 || ctx.Err() == nil); i++ {
				fill(i, power)
				peaks[i] = toLevels(cells[i*s.bins:][:s.bins], power, source.Normalised)
			}
		})
	}
	if group.Wait(); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if peaks = slices.DeleteFunc(peaks, func(p int16) bool { return p == noLevel }); len(peaks) > 0 {
		slices.Sort(peaks)
		s.reference = int(peaks[int(referenceQuantile*float64(len(peaks)-1))])
	}
	if source.Reference > 0 && !source.Normalised {
		s.reference = int(toLevels(make([]int16, 1), []float64{source.Reference}, false))
	}
	s.levels = [][]int16{cells}
	for columns := s.columns; columns > 256; columns = (columns + 1) / 2 {
		below, above := cells, make([]int16, (columns+1)/2*s.bins)
		for i := 0; i < columns; i += 2 {
			column := above[i/2*s.bins:][:s.bins]
			copy(column, below[i*s.bins:])
			raise(column, below[min(i+1, columns-1)*s.bins:])
		}
		s.levels, cells = append(s.levels, above), above
	}
	return s, nil
}

func raise(dst, by []int16) {
	by = by[:len(dst)]
	for i := range dst {
		dst[i] = max(dst[i], by[i])
	}
}

// mantissaLevels holds the level of 1 + (i + ½)/256, for a quick logarithm.
var mantissaLevels = func() (levels [256]int32) {
	for i := range levels {
		levels[i] = int32(stepsPerDB*10*math.Log10(1+(float64(i)+0.5)/256) + 0.5)
	}
	return levels
}()

// toLevels turns powers into levels and returns the highest.
func toLevels(dst []int16, power []float64, normalised bool) int16 {
	const perOctave, limit = 24660, 16000 // stepsPerDB·10·log10(2)·256; and half of what 16 bits hold
	peak := int16(noLevel)
	for i, p := range power {
		bits := math.Float64bits(p)
		level := int16(max(-limit, min(limit, (int32(bits>>52&0x7ff)-1023)*perOctave>>8+mantissaLevels[bits>>44&0xff])))
		if math.IsNaN(p) {
			level = noLevel
		}
		dst[i], peak = level, max(peak, level)
	}
	if !normalised || peak == noLevel {
		return peak
	}
	for i, level := range dst {
		if level != noLevel {
			dst[i] -= peak
		}
	}
	return 0
}
