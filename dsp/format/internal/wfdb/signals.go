package wfdb

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// readSignals returns a channel for each signal of a one-segment header. The
// signals of a file that cannot be read have no samples; it is an error only
// if that goes for all.
func (r *reader) readSignals(h *header) ([]signal.Channel, error) {
	channels := h.emptyChannels()
	var failures []error
	read := 0
	for from, to := 0, 0; from < len(h.signals); from = to {
		for to < len(h.signals) && h.signals[to].file == h.signals[from].file {
			to++
		}
		specs := h.signals[from:to]
		digital, err := r.readDigital(specs)
		if errors.Is(err, source.ErrTooLarge) {
			return nil, fmt.Errorf("signal file %s: %w", specs[0].file, err)
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("signal file %s: %w", specs[0].file, err))
			continue
		}
		frames := r.checkLength(h.frames, specs, digital)
		for i, spec := range specs {
			channels[from+i].Samples = spec.physical(digital[i], frames)
		}
		read++
	}
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	if read == 0 && len(failures) > 0 {
		return nil, failures[0]
	}
	for _, err := range failures {
		r.warnings.Add("%v; its signals are missing", err)
	}
	return channels, nil
}

func (h *header) emptyChannels() (channels []signal.Channel) {
	for _, s := range h.signals {
		channels = append(channels, signal.Channel{Name: s.name, Unit: s.unit, RateHz: h.frameRateHz * float64(s.perFrame)})
	}
	return channels
}

// readDigital returns the stored samples of the signals that share a file.
func (r *reader) readDigital(specs []signalSpec) (digital [][]int32, err error) {
	first := specs[0]
	format, known := sampleFormats[first.format]
	switch {
	case first.file == absent || first.format == 0:
		return nil, errors.New("the header only lays out signals and stores none")
	case !known:
		return nil, fmt.Errorf("WFDB has no sample format %d", first.format)
	case slices.ContainsFunc(specs, func(s signalSpec) bool { return s.format != first.format }):
		return nil, errors.New("the header gives it more than one sample format")
	}
	data, err := readFile(r.file, first.file)
	if err != nil {
		return nil, err
	}
	if name := localName(first.file); !r.files[name] {
		r.files[name], r.bytes = true, r.bytes+len(data)
	}
	if format.sample == nil {
		digital, err = r.decodeFLAC(data, specs)
	} else {
		digital, err = r.deinterleave(data[min(first.byteOffset, len(data)):], format, specs)
	}
	if err != nil {
		return nil, err
	}
	if len(digital[0]) < first.perFrame {
		return nil, fmt.Errorf("its %d bytes hold no whole frame", len(data))
	}
	for _, samples := range digital {
		r.stored += float64(len(samples))
	}
	return digital, nil
}

// deinterleave sorts the samples of whole frames by signal.
func (r *reader) deinterleave(data []byte, format sampleFormat, specs []signalSpec) ([][]int32, error) {
	width := 0
	for _, s := range specs {
		width += s.perFrame
	}
	frames := format.count(len(data)) / width
	if err := r.admit(frames * width); err != nil {
		return nil, err
	}
	digital := make([][]int32, len(specs))
	for i, s := range specs {
		digital[i] = make([]int32, 0, frames*s.perFrame)
	}
	batch := min(frames, max(1, 1<<16/width))
	buffer := make([]int32, batch*width)
	for done := 0; done < frames; done += batch {
		if err := r.step(float64(done) / float64(frames)); err != nil {
			return nil, err
		}
		mixed := buffer[:min(batch, frames-done)*width]
		format.unpack(mixed, data, done*width)
		for len(mixed) > 0 {
			for i := range specs {
				n := specs[i].perFrame
				digital[i], mixed = append(digital[i], mixed[:n]...), mixed[n:]
			}
		}
	}
	if specs[0].format == differences {
		for i, s := range specs {
			accumulate(digital[i], int32(s.initial))
		}
	}
	return digital, nil
}

func accumulate(changes []int32, value int32) {
	for i, change := range changes {
		value += change
		changes[i] = value
	}
}

// checkLength compares a file with what the header states of it, and returns
// the number of frames to show.
func (r *reader) checkLength(stated int, specs []signalSpec, digital [][]int32) int {
	held, skew := math.MaxInt, 0
	for i, s := range specs {
		held, skew = min(held, len(digital[i])/s.perFrame), max(skew, s.skew)
	}
	name := specs[0].file
	if stated == 0 {
		return held
	}
	if held < stated {
		r.warnings.Add("%s is cut off: it holds %d of %d frames", name, held, stated)
		return held
	}
	// Old files are filled up to a whole block with one value.
	if spare := digital[0][min(held, stated+skew)*specs[0].perFrame:]; len(spare) > 0 && slices.Min(spare) != slices.Max(spare) {
		r.warnings.Add("%s holds %d frames; only the %d that the header states are read", name, held, stated)
	}
	for i, s := range specs {
		var sum int16
		for _, v := range digital[i][:stated*s.perFrame] {
			sum += int16(v)
		}
		if s.checksum != 0 && sum != int16(s.checksum) { // many writers put 0 for none
			r.warnings.Add("%s: the samples of %s do not add up to the header's checksum, so some may be damaged", name, s.name)
		}
	}
	return stated
}

// physical returns so many frames of the signal, with its skew taken out.
func (s signalSpec) physical(digital []int32, frames int) []float64 {
	samples := series.Missing(frames * s.perFrame)
	digital = digital[min(s.skew*s.perFrame, len(digital)):]
	missing := sampleFormats[s.format].missing()
	for i, v := range digital[:min(len(digital), len(samples))] {
		if v != missing || s.format == differences {
			samples[i] = float64(int(v)-s.baseline) / s.gain
		}
	}
	return samples
}
