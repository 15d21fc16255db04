package lifepak

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

type waveKind struct {
	name, unit string
	rateHz     float64
}

type wave struct {
	waveKind
	pieces []stitch.Piece
}

// segment is a Waveforms element, as far as it has been read.
type segment struct {
	waveKind
	startSec, scale, count float64
}

// readWaveforms goes by tokens, which also yield the part of a Data element
// that precedes a cut. It returns io.EOF at the end of a whole file.
func (p *part) readWaveforms(decoder *xml.Decoder, step func() error) error {
	var s segment
	var text []byte
	var open string
	for {
		token, err := decoder.Token()
		if err != nil {
			if open == "Data" {
				return cmp.Or(p.addSegment(s, text[:max(0, bytes.LastIndexByte(text, ','))]), err)
			}
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			open, text = token.Name.Local, text[:0]
			p.begin(&s, token)
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			if open == "Data" {
				if err := cmp.Or(p.addSegment(s, text), step()); err != nil {
					return err
				}
			} else {
				s.set(open, strings.TrimSpace(string(text)))
			}
			open = ""
		}
	}
}

func (p *part) begin(s *segment, element xml.StartElement) {
	switch element.Name.Local {
	case "Record":
		p.powerOn = parseClock(attribute(element, "acquisitionDate") + "T" + attribute(element, "acquisitionTime"))
	case "Waveforms":
		*s = segment{waveKind: waveKind{name: s.name}, startSec: math.NaN(), scale: 1}
	case "YValues":
		if unit := attribute(element, "unit"); unit != "None" {
			s.unit = unit
		}
	}
}

func (s *segment) set(field, text string) {
	switch field {
	case "Channel":
		s.name = text
	case "XOffset":
		s.startSec = 0
		for field := range strings.SplitSeq(text, ":") {
			s.startSec = 60*s.startSec + source.Number(field)
		}
	case "SampleRate":
		s.rateHz = source.Number(text)
	case "NumberOfSamples":
		s.count = source.Number(text)
	case "Scale":
		s.scale = source.Number(text)
	}
}

func (p *part) addSegment(s segment, data []byte) error {
	warn := func(format string, args ...any) {
		p.warnings.Add("%s at %.1f s %s", s.name, s.startSec, fmt.Sprintf(format, args...))
	}
	if !(s.rateHz > 0) || math.IsNaN(s.scale) {
		warn("is left out, because its rate or scale is no number")
		return nil
	}
	count := bytes.Count(data, []byte(",")) + 1
	if err := cmp.Or(source.CheckSamples(float64(count)), source.AffordSamples(float64(count))); err != nil {
		return err
	}
	samples, unreadable := make([]float64, 0, count), 0
	for field := range bytes.SplitSeq(data, []byte(",")) {
		value := math.NaN()
		if field = bytes.TrimSpace(field); len(field) > 0 {
			if value = source.Number(string(field)); math.IsNaN(value) {
				unreadable++
			}
		}
		samples = append(samples, value*s.scale)
	}
	if unreadable > 0 {
		warn("has %d values that are no numbers, and are taken as missing", unreadable)
	}
	if s.count > 0 && s.count != float64(len(samples)) {
		warn("has %d samples, and states %.0f", len(samples), s.count)
	}
	at := slices.IndexFunc(p.waves, func(w *wave) bool { return w.waveKind == s.waveKind })
	if at < 0 {
		at, p.waves = len(p.waves), append(p.waves, &wave{waveKind: s.waveKind})
	}
	if slices.ContainsFunc(samples, func(v float64) bool { return !math.IsNaN(v) }) {
		p.waves[at].pieces = append(p.waves[at].pieces, stitch.Piece{StartSec: s.startSec, Samples: samples})
	}
	return nil
}

func addWaves(b *stitch.Builder, waves []*wave) error {
	var empty []string
	for _, w := range waves {
		if len(w.pieces) == 0 {
			empty = append(empty, w.name)
		}
		if err := b.AddPieces(signal.Channel{Name: w.name, Unit: w.unit, RateHz: w.rateHz}, w.pieces, 0); err != nil {
			return err
		}
	}
	b.WarnOf("channels without data are left out", empty)
	return nil
}
