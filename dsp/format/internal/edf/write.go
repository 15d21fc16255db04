package edf

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// A writer lays out a recording as EDF+C. It never uses EDF+D, which EDFlib
// refuses and which has no gap in one signal alone.
type writer struct {
	header
	outputs []output
	// zeroSec is the recording's time at the first record, whose onset in the file is firstOnsetSec.
	zeroSec, firstOnsetSec float64
	recordSec              float64
	recordCount            int
	// lists are the encoded events, and annotationBytes their room in a record.
	lists           []string
	annotationBytes int

	warnings        source.Warnings
	gapped, respelt []string
}

// An output is a channel on its way into the data records, after lead samples of padding.
type output struct {
	calibration
	samples         []float64
	lead, perRecord int
}

// Write writes r as EDF+C and tells what the format could not hold. The
// channels must have finite starts and positive rates, and the events finite times.
func Write(out io.Writer, r *signal.Recording) (warnings []string, err error) {
	w := new(writer)
	extents, err := w.layOut(r.Channels)
	if err != nil {
		return nil, err
	}
	w.describeFile(r)
	for i, c := range r.Channels {
		w.describeChannel(c, extents[i])
	}
	if err := w.describeEvents(r.Events); err != nil {
		return nil, err
	}
	w.size, w.count = fmt.Sprint(w.bytes()), fmt.Sprint(len(w.signals))
	w.records, w.duration = fmt.Sprint(w.recordCount), strconv.FormatFloat(w.recordSec, 'f', -1, 64)
	w.warnOfOtherPrograms()
	return w.warnings, w.writeAll(bufio.NewWriterSize(out, 1<<16))
}

// maxField is the greatest count that a header field can state.
const maxField = 1e8 - 1

// layOut puts the channels on one series of data records.
func (w *writer) layOut(channels []signal.Channel) (extents []extent, err error) {
	if len(channels) >= source.MaxChannels {
		return nil, fmt.Errorf("%d channels are too many for EDF", len(channels))
	}
	w.zeroSec, _ = (&signal.Recording{Channels: channels}).Span()
	for _, c := range channels {
		x := extent{rateHz: c.RateHz}
		if len(c.Samples) > 0 {
			x.samples = leadingSamples(c.StartSec-w.zeroSec, c.RateHz) + float64(len(c.Samples))
		}
		extents = append(extents, x)
	}
	w.recordSec = 1
	if len(extents) > 0 {
		w.recordSec = chooseRecordSec(extents)
	}
	records, width := 1.0, 0.0
	for _, x := range extents {
		each := perRecord(x.rateHz, w.recordSec)
		records, width = max(records, math.Ceil(x.samples/each)), width+each
	}
	if err := source.CheckSamples(records * width); err != nil {
		return nil, fmt.Errorf("EDF gives every channel the same span, here %g s: %w", records*w.recordSec, err)
	}
	if max(records, width) > maxField {
		return nil, fmt.Errorf("EDF cannot state %.0f data records of %.0f samples", records, width)
	}
	w.recordCount = int(records)
	return extents, nil
}

// describeEvents adds the annotation signal. Events fill the records in order,
// whatever their time, so that a burst of them does not widen every record.
func (w *writer) describeEvents(events []signal.Event) error {
	total, longest := 0, 0
	for _, e := range events {
		list := encodeList(e.TimeSec-w.zeroSec+w.firstOnsetSec, e.DurationSec, annotationText(e))
		w.lists, total, longest = append(w.lists, list), total+len(list), max(longest, len(list))
	}
	// Each record takes more than its share before a list fails to fit.
	room := min(total, total/w.recordCount+longest)
	stamp := len(encodeList(math.Ceil(float64(w.recordCount)*w.recordSec)+1, 0, "")) + len(".1234567")
	samples := (stamp + room + 1) / 2
	if samples > maxField || source.CheckSamples(float64(samples)*float64(w.recordCount)) != nil {
		return fmt.Errorf("the events, the longest of %d bytes, are too much text for EDF", longest)
	}
	w.annotationBytes = 2 * samples
	w.signals = append(w.signals, signalHeader{
		label: annotationLabel, physicalMin: "-1", physicalMax: "1",
		digitalMin: fmt.Sprint(lowest), digitalMax: fmt.Sprint(highest), perRecord: fmt.Sprint(samples),
	})
	return nil
}

func (w *writer) recordBytes() int {
	total := w.annotationBytes
	for _, o := range w.outputs {
		total += 2 * o.perRecord
	}
	return total
}

func (w *writer) writeAll(out *bufio.Writer) error {
	if _, err := out.Write(w.encode()); err != nil {
		return err
	}
	record, lists := make([]byte, 0, w.recordBytes()), w.lists
	for number := range w.recordCount {
		record = record[:0]
		for _, o := range w.outputs {
			record = o.appendRecord(record, number)
		}
		record = append(record, encodeList(w.firstOnsetSec+float64(number)*w.recordSec, 0, "")...)
		for len(lists) > 0 && len(record)+len(lists[0]) <= cap(record) {
			record, lists = append(record, lists[0]...), lists[1:]
		}
		clear(record[len(record):cap(record)])
		if _, err := out.Write(record[:cap(record)]); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (o output) appendRecord(record []byte, number int) []byte {
	first := number*o.perRecord - o.lead
	for i := first; i < first+o.perRecord; i++ {
		digital := int16(lowest)
		if i >= 0 && i < len(o.samples) {
			digital = o.digital(o.samples[i])
		}
		record = binary.LittleEndian.AppendUint16(record, uint16(digital))
	}
	return record
}
