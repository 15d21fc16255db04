// Package zoll reads the full-disclosure JSON export of ZOLL defibrillators.
// It is a list of records, each an object whose one key names its kind.
package zoll

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

const mmPerMil = 0.0254

// The kinds of record that come in order of time.
const (
	kindWaves        = "ContinWaveRec"
	kindAcceleration = "CprAccelWaveRec"
	kindTrend        = "TrendRpt"
	kindCompression  = "CprCompression"
)

// housekeeping lists the kinds of record that tell of the device, not the case.
var housekeeping = []string{
	"AlarmLimits", "CaseSummary", "DefibTrace", "DeleteCaseRec", "DeviceConfiguration", "DisplayInfo",
	"InstrumentPacket", "PatientInfo", "PrtTrace", "ReadinessLogRecord", "SysLogEntry", "TraceConfigs",
	"WebConsoleConfigParameter",
}

// record has the fields that are used of any kind of record.
type record struct {
	StdHdr header

	Waveform []frame // ContinWaveRec
	frame            // records of one wave

	DataChannel []scalar // DataChannels
	Trend       trends   // TrendRpt

	TimeStamp, CompDisp, CompRate float64 // CprCompression

	// DefibFireEvt has the selected energy in joules, and the delivered one in tenths.
	EnergySel, EnergyDel float64

	EvtName          string `json:"@EvtName"` // AnnotationEvt
	TreatmentSummary int
}

type reader struct {
	*stitch.Builder
	firstEdition bool
	// stamps has one entry for each record that is used. Frames, readings and
	// eventRecords name their record by its index here.
	stamps       []stamp
	eventRecords []int
	waves        []*wave
	scalars      map[int]scalar
	readings     map[string][]reading
	// unread holds the kinds of record and the trends that are left out.
	unread  map[string]bool
	damaged []string
}

// Detect reports whether f is a JSON object whose first key is "ZOLL".
func Detect(f *source.File) bool {
	head := bytes.TrimLeft(f.Data[:min(len(f.Data), 256)], "\ufeff \t\r\n")
	rest, isObject := bytes.CutPrefix(head, []byte("{"))
	return isObject && bytes.HasPrefix(bytes.TrimSpace(rest), []byte(`"ZOLL"`))
}

// Read returns the waves and trends as channels, and the shocks, compressions
// and annotations as events.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	decoder := newDecoder(f.Data)
	if err := seekRecords(decoder); errors.Is(err, source.ErrTooLarge) {
		return nil, fmt.Errorf("byte %d: %w", decoder.InputOffset(), err)
	} else if err != nil {
		return nil, fmt.Errorf("byte %d: the ZOLL file has no list FullDisclosureRecord; export the case with full disclosure",
			decoder.InputOffset())
	}
	r := reader{
		Builder: stitch.New(f), firstEdition: f.FirstEdition,
		scalars: map[int]scalar{}, readings: map[string][]reading{}, unread: map[string]bool{},
	}
	var broken error
	for n := 0; broken == nil && decoder.More(); n++ {
		if n%64 == 0 {
			if err := f.Step(ctx, float64(decoder.InputOffset())/float64(len(f.Data))); err != nil {
				return nil, err
			}
		}
		broken = cmp.Or(r.readRecord(decoder), r.checkLimits())
	}
	if broken == nil {
		_, broken = decoder.Token()
	}
	switch {
	case errors.Is(broken, source.ErrTooLarge):
		return nil, fmt.Errorf("byte %d: %w", decoder.InputOffset(), broken)
	case errors.Is(broken, io.EOF) || errors.Is(broken, io.ErrUnexpectedEOF):
		r.Warn("the file is cut off after byte %d", decoder.InputOffset())
	case broken != nil:
		r.Warn("nothing is read after byte %d: %v", decoder.InputOffset(), broken)
	case seekRecords(decoder) == nil:
		r.Warn("the file holds more than one case, and only the first is read")
	}
	if err := r.build(); err != nil {
		return nil, err
	}
	if broken != nil && len(r.Channels)+len(r.Events) == 0 {
		return nil, errors.New(r.Warnings[0])
	}
	r.WarnOf("damaged records are left out", r.damaged)
	r.WarnOf("these records are not read", slices.Sorted(maps.Keys(r.unread)))
	return &r.Recording, nil
}

func (r *reader) checkLimits() error {
	const mostDamaged = 100_000
	if len(r.damaged)+len(r.unread) > mostDamaged {
		return fmt.Errorf("over %d records before it are damaged or unknown", mostDamaged)
	}
	return cmp.Or(source.CheckChannels(len(r.waves)), source.CheckEvents(len(r.Events)))
}

// seekRecords moves into the next list of records.
func seekRecords(decoder *json.Decoder) error {
	var previous json.Token
	for depth := 0; depth <= source.MaxNesting; {
		token, err := decoder.Token()
		if err != nil || previous == "FullDisclosureRecord" && token == json.Delim('[') {
			return err
		}
		switch previous = token; token {
		case json.Delim('['), json.Delim('{'):
			depth++
		case json.Delim(']'), json.Delim('}'):
			depth--
		}
	}
	return source.ErrTooDeep
}

// readRecord fails only if the JSON itself is broken.
func (r *reader) readRecord(decoder *json.Decoder) error {
	at := decoder.InputOffset()
	var entry map[string]record
	err := decoder.Decode(&entry)
	_, misfit := errors.AsType[*json.UnmarshalTypeError](err)
	if err != nil && !misfit {
		return err
	}
	if misfit && len(entry) == 0 {
		r.damaged = append(r.damaged, fmt.Sprint("the one at byte ", at))
	}
	for _, kind := range slices.Sorted(maps.Keys(entry)) {
		switch {
		case slices.Contains(housekeeping, kind):
		case misfit:
			r.damaged = append(r.damaged, fmt.Sprintf("%s at byte %d", kind, at))
		default:
			r.take(kind, entry[kind])
		}
	}
	return nil
}

// take notes what a record holds. Its time is found once all records are known.
func (r *reader) take(kind string, rec record) {
	at := rec.StdHdr.stamp(kind)
	addEvent := func(e signal.Event) {
		r.Events = append(r.Events, e)
		r.eventRecords = append(r.eventRecords, len(r.stamps))
	}
	switch kind {
	case "NewCase":
		r.Start = cmp.Or(r.Start, at.powerOn())
	case "DataChannels":
		for _, s := range rec.DataChannel {
			r.scalars[s.ChanType] = s
		}
	case kindWaves:
		r.takeFrames(at.countSec, rec.Waveform)
	case kindAcceleration:
		// SampleTime holds the length of a whole frame here, and the status
		// has another meaning.
		rec.WaveRec.SampleTime, rec.WaveRec.SampleStatus = accelerationSampleTime, nil
		r.takeFrames(at.countSec, []frame{rec.frame})
	case kindTrend:
		r.takeTrends(rec.Trend)
	case "DefibFireEvt":
		addEvent(signal.Event{Label: signal.LabelShock, EnergyJ: max(0, cmp.Or(rec.EnergySel, rec.EnergyDel/10))})
	case kindCompression:
		at.sampleSec = rec.TimeStamp / 1000
		addEvent(signal.Event{Label: signal.LabelCompression, DepthMM: rec.CompDisp * mmPerMil, RatePerMin: rec.CompRate})
	case "AnnotationEvt":
		// The others are the service log, which goes back to earlier cases.
		if rec.TreatmentSummary == 0 {
			return
		}
		addEvent(source.DeviceEvent(signal.Event{Label: rec.EvtName}))
	default:
		r.unread[kind] = true
		return
	}
	r.stamps = append(r.stamps, at)
}

// build puts all that the records held on one clock, and makes the channels.
func (r *reader) build() error {
	timelineOf := newTimeline
	if r.firstEdition {
		timelineOf = countedTimeline
	}
	times := timelineOf(r.stamps)
	for i, record := range r.eventRecords {
		r.Events[i].TimeSec = times.timesSec[record]
	}
	for _, sec := range times.restartsSec {
		r.Warn("the device's count of milliseconds begins anew at %.0f s; what follows is placed by its date, to a second", sec)
	}
	if times.coarse {
		r.Warn("events and trends are put on the waves' clock by their dates, to about half a second")
	}
	return errors.Join(r.addWaves(times), r.addTrends(times))
}
