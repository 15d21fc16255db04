// Package lifepak reads the XML that CODE-STAT exports for LIFEPAK
// defibrillators and LUCAS compression devices. One case is up to three files:
// the waveforms, the CPR event log and the device's report.
package lifepak

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"time"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

// kind is one of the files of a case.
type kind int

const (
	waveformFile kind = iota
	logFile
	reportFile
	kinds
)

// reportKinds has the kind of each Type of Report.
var reportKinds = map[string]kind{"CprEventLog": logFile, "EventLog": logFile, "Continuous": reportFile, "Lucas": reportFile}

// headBytes is enough of a file to identify it.
const headBytes = 4096

// identity tells what a file is, and of which case.
type identity struct {
	kind    kind
	patient string
}

// part is what one file holds.
type part struct {
	powerOn time.Time
	waves   []*wave
	events  []event
	// hasWaveforms is set if the device is one that records waveforms.
	hasWaveforms bool
	warnings     source.Warnings
}

// Detect reports whether f is one of the files of a case.
func Detect(f *source.File) bool {
	_, ok := identify(f.Data)
	return ok
}

// Read returns the whole case, from f and the files of that case beside it.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	id, _ := identify(f.Data)
	b := stitch.New(f)
	var parts [kinds]*part
	var err error
	if parts[id.kind], err = parse(ctx, f, id.kind); err != nil {
		return nil, err
	}
	own := parts[id.kind]
	b.Start, b.Warnings = own.powerOn, own.warnings
	for _, s := range siblings(f, id) {
		if parts[s.kind] != nil {
			continue
		}
		p, err := s.read(ctx, f.Dir)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil:
			b.Warn("%s is left out: %v", s.name, err)
		case p.powerOn.Equal(own.powerOn) || p.powerOn.IsZero() || own.powerOn.IsZero():
			parts[s.kind], b.Start = p, cmp.Or(b.Start, p.powerOn)
			for _, warning := range p.warnings {
				b.Warn("%s: %s", s.name, warning)
			}
		}
	}
	if parts[logFile] == nil {
		b.Warn("there are no compression marks, because the case's CprEventLog.xml is not beside the file")
	}
	if parts[waveformFile] == nil && own.hasWaveforms {
		b.Warn("there are no waveforms, because the case's Continuous_Waveform.xml is not beside the file")
	}
	events := mergeEvents(parts[logFile], parts[reportFile])
	for _, e := range events {
		b.Events = append(b.Events, e.plain())
	}
	if p := parts[waveformFile]; p != nil {
		if err := addWaves(b, p.waves); err != nil {
			return nil, err
		}
	}
	if f.FirstEdition {
		return &b.Recording, nil
	}
	return &b.Recording, addTrends(b, events)
}

// parse reads one file. If it breaks off, what came before is kept.
func parse(ctx context.Context, f *source.File, k kind) (*part, error) {
	if _, err := source.CheckXML(f.Data); err != nil {
		return nil, err
	}
	p, decoder := &part{}, newDecoder(f.Data)
	step := func() error {
		fraction := min(1, float64(decoder.InputOffset())/float64(len(f.Data)))
		return cmp.Or(f.Step(ctx, fraction), source.CheckChannels(len(p.waves)), source.CheckEvents(len(p.events)))
	}
	var err error
	if k == waveformFile {
		err = p.readWaveforms(decoder, step)
	} else {
		err = p.readEvents(decoder, step)
	}
	if errors.Is(err, io.EOF) {
		return p, nil
	}
	if ctx.Err() != nil || errors.Is(err, source.ErrTooLarge) || len(p.waves)+len(p.events) == 0 {
		return nil, err
	}
	p.warnings = append(p.warnings, fmt.Sprintf("the file is cut off or damaged, and is read up to there (%v)", err))
	return p, nil
}

func newDecoder(data []byte) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	return decoder
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func identify(data []byte) (id identity, ok bool) {
	decoder := newDecoder(data[:min(len(data), headBytes)])
	for {
		token, err := decoder.Token()
		if err != nil {
			return id, ok
		}
		element, isStart := token.(xml.StartElement)
		switch name := element.Name.Local; {
		case !isStart:
		case !ok && name == "Report":
			id.patient = attribute(element, "PatientID")
			id.kind, ok = reportKinds[attribute(element, "Type")]
			return id, ok
		case !ok && name == "ECGRecord":
			ok = true
		case !ok:
			return id, false
		case name == "PatientDemographics":
			return identity{waveformFile, attribute(element, "patientID")}, true
		}
	}
}
