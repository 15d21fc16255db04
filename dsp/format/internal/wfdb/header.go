// Package wfdb reads PhysioNet's WFDB records: a text header, the signal files
// that it names, and annotation files. The formats are those of header(5),
// signal(5) and annot(5) in the WFDB Applications Guide.
package wfdb

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// What a header means where it is silent.
const (
	defaultRateHz = 250
	defaultGain   = 200
	defaultUnit   = "mV"
)

// absent stands for the name of a signal file or a segment that holds nothing.
const absent = "~"

type header struct {
	frameRateHz float64
	// frames is 0 if the header states no length.
	frames int
	start  time.Time
	// A header has either signals or segments.
	signals  []signalSpec
	segments []segment
	// promised is how many of them the record line announces.
	promised int
	warnings source.Warnings
}

type signalSpec struct {
	file, name, unit                   string
	format, perFrame, skew, byteOffset int
	gain                               float64
	baseline, initial, checksum        int
}

type segment struct {
	name   string
	frames int
}

var (
	// name[/segments] signals [rate[/counter rate[(base)]] [frames [time [date]]]]
	recordLine = regexp.MustCompile(`^[^\s/]+(?:/(\d+))?\s+(\d+)(?:\s+([^\s/]+)\S*(?:\s+(\S+)(?:\s+(\S+)(?:\s+(\S+))?)?)?)?`)
	// format[xsamples a frame][:skew][+byte offset]
	formatField = regexp.MustCompile(`^(\d+)(?:x(\d+))?(?::(\d+))?(?:\+(\d+))?$`)
	// gain[(baseline)][/unit]
	gainField = regexp.MustCompile(`^([^(/]*)(?:\((.*?)\))?(?:/(.*))?$`)
)

func parseHeader(data []byte) (*header, error) {
	var h *header
	segmented, number := false, 0
	for line := range strings.Lines(strings.TrimPrefix(source.Text(data), "\ufeff")) {
		number++
		var err error
		switch line = strings.TrimSpace(line); {
		case line == "" || line[0] == '#':
		case h == nil:
			h = new(header)
			segmented, err = h.parseRecord(line)
		case h.listed() == h.promised:
			h.warnings.Add("header line %d is one more than the record line announces, and is left out", number)
		case segmented:
			err = h.parseSegment(line)
		default:
			err = h.parseSignal(line)
		}
		if err != nil {
			return nil, fmt.Errorf("WFDB header, line %d: %w", number, err)
		}
	}
	if h == nil {
		return nil, errors.New("the WFDB header has no record line")
	}
	if h.listed() < h.promised {
		h.warnings.Add("the header is cut off: it lists %d of its %d signals or segments", h.listed(), h.promised)
	}
	return h, nil
}

func (h *header) listed() int { return len(h.signals) + len(h.segments) }

// fieldReader reads optional numbers and keeps the first error.
type fieldReader struct{ err error }

func (r *fieldReader) real(what, text string, otherwise, least, most float64) float64 {
	if text == "" {
		return otherwise
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v >= least && v <= most) {
		r.err = cmp.Or(r.err, fmt.Errorf("the %s %q is not a number from %g to %g", what, text, least, most))
		return otherwise
	}
	return v
}

func (r *fieldReader) whole(what, text string, otherwise int, least, most float64) int {
	return int(r.real(what, text, float64(otherwise), least, most))
}

const maxCount = 1e15 // keeps sums and small multiples within an int

func (h *header) parseRecord(line string) (segmented bool, err error) {
	m := recordLine.FindStringSubmatch(line)
	if m == nil {
		return false, fmt.Errorf("%.40q is not a record's name followed by its number of signals", line)
	}
	var r fieldReader
	h.promised = r.whole("number of signals", m[2], 0, 0, source.MaxChannels)
	h.promised = r.whole("number of segments", m[1], h.promised, 1, maxCount)
	h.frameRateHz = r.real("rate", m[3], defaultRateHz, 1e-9, 1e12)
	h.frames = r.whole("length", m[4], 0, 0, maxCount)
	if m[5] != "" {
		h.parseStart(m[5], m[6])
	}
	return m[1] != "", r.err
}

func (h *header) parseStart(clockText, dateText string) {
	// Hours and minutes may be left out.
	clock, err := time.Parse("15:4:5", strings.Repeat("0:", max(0, 2-strings.Count(clockText, ":")))+clockText)
	date := source.NoDate
	if err == nil && strings.Trim(dateText, "0/") != "" {
		date, err = time.Parse("2/1/2006", dateText)
	}
	if err != nil {
		h.warnings.Add("the start %q %q is no time and date, so the recording has no clock", clockText, dateText)
		return
	}
	h.start = source.OnDate(date, clock)
}

func (h *header) parseSegment(line string) error {
	words := strings.Fields(line)
	if len(words) != 2 {
		return fmt.Errorf("%.40q is not a segment's name and length", line)
	}
	var r fieldReader
	h.segments = append(h.segments, segment{words[0], r.whole("length", words[1], 0, 0, maxCount)})
	return r.err
}

func (h *header) parseSignal(line string) error {
	// file, format, gain, resolution, zero, initial value, checksum, block size
	var words [8]string
	for i := range words {
		end := strings.IndexAny(line+" ", " \t")
		words[i], line = line[:end], strings.TrimSpace(line[end:])
	}
	format, gain := formatField.FindStringSubmatch(words[1]), gainField.FindStringSubmatch(words[2])
	if format == nil || gain == nil {
		return fmt.Errorf("%.20q and %.20q are not a sample format and a gain", words[1], words[2])
	}
	var r fieldReader
	zero := r.whole("ADC zero", words[4], 0, math.MinInt32, math.MaxInt32)
	h.signals = append(h.signals, signalSpec{
		file:       words[0],
		name:       cmp.Or(line, fmt.Sprint("signal ", len(h.signals)+1)),
		unit:       cmp.Or(gain[3], defaultUnit),
		format:     r.whole("format", format[1], 0, 0, 999),
		perFrame:   max(1, r.whole("number of samples a frame", format[2], 1, 0, 1e6)),
		skew:       r.whole("skew", format[3], 0, 0, math.MaxInt32),
		byteOffset: r.whole("byte offset", format[4], 0, 0, maxCount),
		gain:       cmp.Or(r.real("gain", gain[1], 0, -1e300, 1e300), defaultGain),
		baseline:   r.whole("baseline", gain[2], zero, -maxCount, maxCount),
		initial:    r.whole("initial value", words[5], zero, -maxCount, maxCount),
		checksum:   r.whole("checksum", words[6], 0, -maxCount, maxCount),
	})
	return r.err
}
