package zoll

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	accelerationSampleTime = 4000 // µs
	// Frames are stamped up to a sample of 8 ms early or late.
	jitterSec = 0.02
	// statusNoSignal is the bit of a sample's status that is set while a lead
	// is off or an amplifier settles. The device stores filler there.
	statusNoSignal = 8

	lastECGType, plethType = 14, 16
)

// The known values of ScalarType.
const (
	scalarIsNanovolts = 1 // for each count
	scalarIsDivisor   = 2
)

var (
	// typeNames names the waves of an export that has no WaveTypeVar.
	typeNames = map[int]string{
		1: "Pads", 15: "CO2 Waveform", 16: "SpO2 Waveform", 22: "Filtered ECG", 23: "Pads Impedance", 30: "CPR Acceleration",
	}
	plainNames = map[string]string{"SpO2 %, Waveform": "SpO2 Waveform", "CO2 mmHg, Waveform": "CO2 Waveform"}
	plainUnits = map[string]string{"None or unspecified": "", "Milliohms": "mOhm", "Percent (%)": "%"}
)

// frame is two or three seconds of one wave.
type frame struct {
	WaveRec struct {
		WaveType                      int
		WaveTypeVar                   string
		SampleTime                    float64 // µs
		UnpackedSamples, SampleStatus numbers
	}
	WaveSetting struct{ UnitsVal string }
}

// scalar tells how the counts of a wave type are scaled.
type scalar struct {
	ChanType, ScalarType int
	Scalar               float64
}

// numbers is a list that skips reflection for whole numbers, which make up
// most of a file.
type numbers []float64

func (n *numbers) UnmarshalJSON(text []byte) error {
	*n = make(numbers, 0, bytes.Count(text, []byte(","))+1)
	for field := range bytes.SplitSeq(bytes.Trim(text, "[]"), []byte(",")) {
		value, err := strconv.Atoi(string(bytes.TrimSpace(field)))
		if err != nil {
			return n.unmarshalAny(text)
		}
		*n = append(*n, float64(value))
	}
	return nil
}

func (n *numbers) unmarshalAny(text []byte) error {
	var values []*float64
	err := json.Unmarshal(text, &values)
	*n = (*n)[:0]
	for _, v := range values {
		*n = append(*n, *cmp.Or(v, new(math.NaN())))
	}
	return err
}

type waveKind struct {
	waveType   int
	name, unit string
	sampleTime float64
}

type wave struct {
	waveKind
	pieces []stitch.Piece
	// records has the record of each piece.
	records []int
}

func (f frame) kind() waveKind {
	rec := f.WaveRec
	k := waveKind{rec.WaveType, cmp.Or(plainNames[rec.WaveTypeVar], rec.WaveTypeVar), f.WaveSetting.UnitsVal, rec.SampleTime}
	if k.name == "" {
		k.name = cmp.Or(typeNames[k.waveType], fmt.Sprint("Wave ", k.waveType))
	}
	if k.waveType >= 1 && k.waveType <= lastECGType && !strings.Contains(k.name, "ECG") {
		k.name += " ECG"
	}
	if plain, ok := plainUnits[k.unit]; ok {
		k.unit = plain
	}
	if k.waveType == plethType {
		k.unit = "" // The file gives the unit of the saturation.
	}
	return k
}

func (r *reader) takeFrames(sec float64, frames []frame) {
	const mostWaves = 64
	if len(frames) > mostWaves {
		r.damaged = append(r.damaged, fmt.Sprintf("the one at %.0f s (it has %d waves)", sec, len(frames)))
		return
	}
	for i, f := range frames {
		kind, samples := f.kind(), slices.Clone(f.WaveRec.UnpackedSamples)
		if slices.ContainsFunc(frames[:i], f.isCopyOf) {
			r.damaged = append(r.damaged, fmt.Sprintf("%s at %.0f s (it repeats another wave)", kind.name, sec))
			continue
		}
		for j, status := range f.WaveRec.SampleStatus[:min(len(samples), len(f.WaveRec.SampleStatus))] {
			if int(status)&statusNoSignal != 0 {
				samples[j] = math.NaN()
			}
		}
		at := slices.IndexFunc(r.waves, func(w *wave) bool { return w.waveKind == kind })
		if at < 0 {
			at, r.waves = len(r.waves), append(r.waves, &wave{waveKind: kind})
		}
		if len(samples) > 0 {
			r.waves[at].pieces = append(r.waves[at].pieces, stitch.Piece{Samples: samples})
			r.waves[at].records = append(r.waves[at].records, len(r.stamps))
		}
	}
}

// isCopyOf finds a fault of the export: when a wave breaks off, its frame can
// hold the samples of a wave of another rate.
func (f frame) isCopyOf(other frame) bool {
	samples := f.WaveRec.UnpackedSamples
	return f.WaveRec.SampleTime != other.WaveRec.SampleTime && len(samples) > 0 &&
		slices.Equal(samples, other.WaveRec.UnpackedSamples) && slices.Min(samples) < slices.Max(samples)
}

func (r *reader) addWaves(times timeline) error {
	var empty []string
	for _, w := range r.waves {
		if len(w.pieces) == 0 {
			empty = append(empty, w.name)
			continue
		}
		unit, countsPerUnit := r.scale(w.waveKind)
		for n, p := range w.pieces {
			w.pieces[n].StartSec = times.timesSec[w.records[n]]
			for i := range p.Samples {
				p.Samples[i] /= countsPerUnit
			}
		}
		c := signal.Channel{Name: w.name, Unit: unit, RateHz: 1e6 / w.sampleTime}
		placeLateStarts(w.pieces, c.RateHz)
		if err := r.AddPieces(c, w.pieces, jitterSec); err != nil {
			return err
		}
	}
	r.WarnOf("waves without data are left out", empty)
	return nil
}

// scale returns the unit of a wave and its counts in one unit. Counts whose scale is of an
// unknown type stay as they are and have no unit, whatever the wave's setting states.
func (r *reader) scale(k waveKind) (unit string, countsPerUnit float64) {
	const nanovoltsPerMillivolt = 1e6
	s := r.scalars[k.waveType]
	switch {
	case s.ScalarType == scalarIsDivisor && s.Scalar > 0:
		return k.unit, s.Scalar
	case r.firstEdition || !(s.Scalar > 0):
		return k.unit, 1
	case s.ScalarType == scalarIsNanovolts:
		return "mV", nanovoltsPerMillivolt / s.Scalar
	}
	r.Warn("%s is in counts, because the meaning of its scale (%g, of type %d) is not known", k.name, s.Scalar, s.ScalarType)
	return "", 1
}

// placeLateStarts corrects the frame in which a wave begins. It is short, and
// has the stamp of the whole frame although its samples are the frame's last.
func placeLateStarts(pieces []stitch.Piece, rateHz float64) {
	length := func(p stitch.Piece) float64 { return float64(len(p.Samples)) / rateHz }
	frameSec, previousEnd := 0.0, math.Inf(-1)
	for _, p := range pieces {
		frameSec = max(frameSec, length(p))
	}
	for i, next := range pieces[1:] {
		p := &pieces[i]
		begins := p.StartSec > previousEnd+jitterSec
		if begins && length(*p) < frameSec && math.Abs(next.StartSec-p.StartSec-frameSec) <= jitterSec {
			p.StartSec = next.StartSec - length(*p)
		}
		previousEnd = p.StartSec + length(*p)
	}
}
