package edf

import (
	"context"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/signal"
)

// A calibration turns digital values into physical ones.
type calibration struct {
	digitalMin, physicalMin, gain float64
	// missing is the digital value of a missing sample; EDF itself has none.
	missing int32
}

const noValue = math.MinInt32

func (s *signalHeader) calibration() (c calibration, ok bool) {
	c = calibration{digitalMin: source.Number(s.digitalMin), physicalMin: source.Number(s.physicalMin), missing: noValue}
	c.gain = (source.Number(s.physicalMax) - c.physicalMin) / (source.Number(s.digitalMax) - c.digitalMin)
	if c.gain == 0 || math.IsNaN(c.gain) || math.IsInf(c.gain, 0) {
		return calibration{gain: 1, missing: noValue}, false
	}
	return c, true
}

func (c calibration) physical(digital int32) float64 {
	if digital == c.missing {
		return math.NaN()
	}
	return (float64(digital)-c.digitalMin)*c.gain + c.physicalMin
}

// decode fills dst from little-endian samples of two or three bytes.
func (c calibration) decode(dst []float64, src []byte, sampleBytes int) {
	if sampleBytes == 2 {
		for i := range dst {
			b := src[2*i : 2*i+2]
			dst[i] = c.physical(int32(int16(b[0]) | int16(b[1])<<8))
		}
		return
	}
	for i := range dst {
		b := src[3*i : 3*i+3]
		dst[i] = c.physical(int32(b[0]) | int32(b[1])<<8 | int32(int8(b[2]))<<16)
	}
}

func (e *file) readChannels(ctx context.Context, f *source.File, onsets []float64) (channels []signal.Channel, err error) {
	fileNote := e.note()
	for i, t := range e.tracks {
		c := signal.Channel{
			Name: t.label, Unit: t.unit, RateHz: rateHz(t.samples, e.recordSec), StartSec: fileNote.number(keyZero, 0),
		}
		scale, ok := t.calibration()
		if !ok {
			c.Unit = ""
			e.warnings.Add("%s: the physical range %q to %q and the digital range %q to %q give no scale, so the stored numbers are shown, without a unit",
				t.label, t.physicalMin, t.physicalMax, t.digitalMin, t.digitalMax)
		}
		var signalNote note
		if fileNote != nil {
			signalNote = t.note()
			scale.missing = int32(signalNote.number(keyMissing, noValue))
		}
		c.Samples, err = e.readSamples(t, scale, onsets, func(fraction float64) error {
			return f.Step(ctx, (float64(i)+fraction)/float64(len(e.tracks)))
		})
		if err != nil {
			return nil, err
		}
		channels = append(channels, e.restore(c, t, signalNote))
	}
	return channels, nil
}

// rateHz divides whole numbers where it can: 37 samples in 0.148 s are 250 Hz exactly.
func rateHz(perRecord int, recordSec float64) float64 {
	if onTick(recordSec) == recordSec {
		return float64(perRecord) * ticksPerSec / math.Round(recordSec*ticksPerSec)
	}
	return float64(perRecord) / recordSec
}

func (e *file) readSamples(t track, scale calibration, onsets []float64, step func(fraction float64) error) ([]float64, error) {
	// Off the half, so that a run which begins between two samples rounds one way throughout.
	const roundUp = 0.5001
	index := func(record int) int { return int(onsets[record]/e.recordSec*float64(t.samples) + roundUp) }
	held := len(e.stored(t, 0)) / e.sampleBytes // all, unless the only record is cut off
	length := index(len(onsets)-1) + held
	if err := source.AffordSamples(float64(length)); err != nil {
		return nil, err
	}
	samples := kernel.Make[float64](length)
	recordsPerStep := max(1, 1<<18/t.samples)
	filled := 0
	for record := range onsets {
		if record%recordsPerStep == 0 {
			if err := step(float64(record) / float64(len(onsets))); err != nil {
				return nil, err
			}
		}
		at := index(record)
		for ; filled < at; filled++ {
			samples[filled] = math.NaN()
		}
		scale.decode(samples[at:at+held], e.stored(t, record), e.sampleBytes)
		filled = at + held
	}
	return samples, nil
}

// restore applies a signal's note. Another program may have edited the file
// and kept the note, so a rate that does not fit the header is ignored and
// only padding is ever cut off.
func (e *file) restore(c signal.Channel, t track, n note) signal.Channel {
	c.Name, c.Unit = n.text(keyName, c.Name), n.text(keyUnit, c.Unit)
	if rate := n.number(keyRate, 0); rate > 0 && perRecord(rate, e.recordSec) == float64(t.samples) {
		c.RateHz = rate
	}
	isPadding := func(samples []float64) bool {
		return !slices.ContainsFunc(samples, func(v float64) bool { return !math.IsNaN(v) })
	}
	startSec := n.number(keyStart, c.StartSec)
	lead := int(min(leadingSamples(startSec-c.StartSec, c.RateHz), float64(len(c.Samples))))
	if isPadding(c.Samples[:lead]) {
		c.StartSec, c.Samples = startSec, c.Samples[lead:]
	}
	if count, ok := whole(n[keyCount], 0, float64(len(c.Samples))); ok && isPadding(c.Samples[count:]) {
		c.Samples = c.Samples[:count]
	}
	return c
}

// perRecord is how many samples of a signal the writer puts in a data record.
func perRecord(rateHz, recordSec float64) float64 { return max(1, math.Round(rateHz*recordSec)) }

// leadingSamples is the padding that the writer puts before a signal that begins late.
func leadingSamples(lateSec, rateHz float64) float64 { return max(0, math.Round(lateSec*rateHz)) }
