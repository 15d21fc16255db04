// Package edf reads EDF, EDF+ and BDF, and writes EDF+.
//
// A file is a header of fixed-width text fields and then data records, each
// with the same stretch of time of every signal. See Kemp et al., Electroenceph
// Clin Neurophysiol 82 (1992), and Kemp and Olivan, Clin Neurophysiol 114 (2003).
package edf

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

const (
	blockBytes      = 256 // of the file's header, and of each signal's
	edfVersion      = "0       "
	bdfVersion      = "\xffBIOSEMI"
	annotationLabel = "EDF Annotations"
	ticksPerSec     = 1e7 // the usual readers count time in steps of 100 ns
)

// A field is one fixed-width entry of the header.
type field struct {
	name  string
	width int
	text  *string
}

// header holds the fields as text, without their padding.
type header struct {
	version, patient, recording, date, time string
	size, variant, records, duration, count string
	signals                                 []signalHeader
}

type signalHeader struct {
	label, transducer, unit                          string
	physicalMin, physicalMax, digitalMin, digitalMax string
	prefilter, perRecord, reserved                   string
}

func (h *header) fields() []field {
	return []field{
		{"version", 8, &h.version}, {"patient", 80, &h.patient}, {"recording", 80, &h.recording},
		{"start date", 8, &h.date}, {"start time", 8, &h.time}, {"header size", 8, &h.size},
		{"reserved field", 44, &h.variant}, {"record count", 8, &h.records},
		{"record duration", 8, &h.duration}, {"signal count", 4, &h.count},
	}
}

const labelWidth, unitWidth, numberWidth, freeWidth = 16, 8, 8, 80

// signalFields returns the fields in file order: all labels, then all
// transducers, and so on.
func (h *header) signalFields() []field {
	const each = 10
	fields := make([]field, each*len(h.signals))
	for i := range h.signals {
		s := &h.signals[i]
		for j, f := range [each]field{
			{"label", labelWidth, &s.label}, {"transducer", freeWidth, &s.transducer}, {"unit", unitWidth, &s.unit},
			{"physical minimum", numberWidth, &s.physicalMin}, {"physical maximum", numberWidth, &s.physicalMax},
			{"digital minimum", numberWidth, &s.digitalMin}, {"digital maximum", numberWidth, &s.digitalMax},
			{"prefilter", freeWidth, &s.prefilter}, {"sample count", numberWidth, &s.perRecord}, {"reserved field", 32, &s.reserved},
		} {
			f.name = fmt.Sprintf("%s of signal %d", f.name, i+1)
			fields[j*len(h.signals)+i] = f
		}
	}
	return fields
}

func (h *header) bytes() int { return blockBytes * (len(h.signals) + 1) }

func (h *header) encode() (encoded []byte) {
	for _, f := range append(h.fields(), h.signalFields()...) {
		encoded = fmt.Appendf(encoded, "%-*s", f.width, *f.text)
	}
	return encoded
}

// decodeFields fills the fields from data and names those that are not ASCII.
func decodeFields(fields []field, data []byte) (foreign []string) {
	for _, f := range fields {
		raw, _, _ := bytes.Cut(data[:f.width], []byte{0})
		*f.text, data = strings.TrimSpace(source.Text(raw)), data[f.width:]
		if f.name != "version" && !isASCII(*f.text) {
			foreign = append(foreign, f.name)
		}
	}
	return foreign
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' })
}

var dateAndTime = regexp.MustCompile(`^(\d\d\D\d\d\D\d\d){2}$`)

// Detect reports whether f is EDF or BDF. It asks for two of three signs, so
// that one odd field does not hide a file and a table that begins with 0 is
// not taken for one.
func Detect(f *source.File) bool {
	head := f.Data[:min(len(f.Data), blockBytes)]
	version := bytes.HasPrefix(head, []byte(edfVersion)) || bytes.HasPrefix(head, []byte(bdfVersion))
	if len(head) < blockBytes {
		return version && !bytes.ContainsAny(head, "\r\n")
	}
	var h header
	decodeFields(h.fields(), head)
	sized := source.Number(h.size) == blockBytes*(source.Number(h.count)+1)
	dated := dateAndTime.MatchString(h.date + h.time)
	return version && (sized || dated) || sized && dated
}

func decodeHeader(data []byte, warnings *source.Warnings) (*header, error) {
	if len(data) < blockBytes {
		return nil, fmt.Errorf("the EDF header is cut off at byte %d of at least %d", len(data), blockBytes)
	}
	h := new(header)
	foreign := decodeFields(h.fields(), data)
	count, ok := whole(h.count, 1, source.MaxChannels)
	if !ok {
		if count, ok = whole(h.size, 2*blockBytes, source.MaxChannels*blockBytes); !ok || count%blockBytes != 0 {
			return nil, fmt.Errorf("EDF header, byte 252: the signal count %q is not a number from 1 to %d", h.count, source.MaxChannels)
		}
		count = count/blockBytes - 1
		warnings.Add("the signal count is %q; going by the header's size, there are %d signals", h.count, count)
	}
	h.signals = make([]signalHeader, count)
	if len(data) < h.bytes() {
		return nil, fmt.Errorf("the EDF header is cut off at byte %d of the %d that %d signals take", len(data), h.bytes(), count)
	}
	if source.Number(h.size) != float64(h.bytes()) {
		warnings.Add("the header gives its size as %q; the %d bytes that %d signals take are used", h.size, h.bytes(), count)
	}
	if foreign = append(foreign, decodeFields(h.signalFields(), data[blockBytes:])...); len(foreign) > 0 {
		warnings.Add("EDF allows only ASCII in its header; read as UTF-8 or Windows-1252: %s", source.List(foreign))
	}
	return h, nil
}

func whole(text string, least, most float64) (int, bool) {
	v := source.Number(text)
	if v != math.Trunc(v) || v < least || v > most {
		return 0, false
	}
	return int(v), true
}
