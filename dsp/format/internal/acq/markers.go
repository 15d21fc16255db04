package acq

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// marker is what AcqKnowledge calls a marker or an event.
type marker struct {
	tick int64
	text string
	// kind is a code of four characters, and empty before AcqKnowledge 4.
	kind string
	// createdMs is when the marker was made, in ms since 1970 UTC, or 0.
	createdMs int64
}

// kindAppend marks the first sample of each stretch of acquisition.
const kindAppend = "apnd"

// A markerFormat is one way in which the list of markers is stored. The list
// begins with its length and a count. Each item begins with its tick, ends with
// the length of its text, and is followed by that text.
type markerFormat struct {
	headerBytes, itemBytes int64
	// uncountedBytes follow the text, and are not part of its stated length.
	uncountedBytes int64
	// modern lists state one more than their count, and their items have a kind.
	modern bool
}

// markerFormats returns the formats that the file may use, the likeliest first.
func (l *layout) markerFormats() []markerFormat {
	windows, macintosh := markerFormat{8, 12, 1, false}, markerFormat{8, 10, 0, false}
	short, long, dated := markerFormat{25, 16, 0, true}, markerFormat{33, 24, 0, true}, markerFormat{41, 32, 0, true}
	switch {
	case l.revision >= revisionMarkerDates:
		return []markerFormat{dated, long, short}
	case l.revision >= revisionLongMarkers:
		return []markerFormat{long, dated, short}
	case l.revision >= revision4:
		return []markerFormat{short, long, dated}
	}
	return []markerFormat{windows, macintosh, {8, 12, 0, false}, {8, 10, 1, false}}
}

// readMarkers reads the list at an offset, in the format with which it has its
// stated length. If there is none, it returns with an error the markers that
// the likeliest format gives before the damage.
func (l *layout) readMarkers(at int64) ([]marker, error) {
	const mostBytes = 64 << 20
	length, count := l.numberAt(at, packed.Uint32), l.numberAt(at+4, packed.Uint32)
	list := l.bytesAt(at, min(length+64, mostBytes))
	if len(list) < 8 {
		return nil, fmt.Errorf("the file ends at byte %d, before its markers", l.size)
	}
	for _, format := range l.markerFormats() {
		markers, end, whole := l.parseMarkers(list, count, format)
		// Windows files before AcqKnowledge 4 leave the header out of the length.
		if whole && (end == length || !format.modern && end == length+format.headerBytes) {
			return markers, source.CheckEvents(len(markers))
		}
	}
	markers, _, _ := l.parseMarkers(list, count, l.markerFormats()[0])
	lastTick := int64(0)
	for _, c := range l.channels {
		lastTick = max(lastTick, c.count*c.divider)
	}
	if wild := slices.IndexFunc(markers, func(m marker) bool {
		return m.tick < 0 || m.tick > lastTick || m.text == "" && m.kind == "" || !source.IsText([]byte(m.text+m.kind))
	}); wild >= 0 {
		markers = markers[:wild]
	}
	return markers, fmt.Errorf("the list of markers at byte %d is cut off or damaged; %d are read", at, len(markers))
}

// parseMarkers returns the markers, the offset after the last, and whether all of the stated count were there.
func (l *layout) parseMarkers(list []byte, count int64, format markerFormat) (markers []marker, end int64, whole bool) {
	if format.modern {
		count--
	}
	items := packed.Cursor{Rest: list, Order: l.order}
	items.Bytes(uint64(format.headerBytes))
	for int64(len(markers)) < count && len(markers) <= source.MaxEvents {
		item := items.Bytes(uint64(format.itemBytes))
		if items.Short {
			break
		}
		text := items.Bytes(uint64(l.order.Uint16(item[len(item)-2:])) + uint64(format.uncountedBytes))
		if items.Short {
			break
		}
		m := marker{tick: int64(int32(l.order.Uint32(item))), text: l.text(text)}
		if format.modern {
			m.kind = l.text(item[10:14])
		}
		if format.itemBytes >= 32 {
			m.createdMs = int64(l.order.Uint64(item[14:]))
		}
		markers = append(markers, m)
	}
	return markers, int64(len(list) - len(items.Rest)), !items.Short
}

// alignMarkers mends a file whose markers are all too early by the same amount.
// That shows in the first append marker, which belongs at the first sample.
func (l *layout) alignMarkers() {
	if len(l.markers) == 0 {
		return
	}
	first := slices.MinFunc(l.markers, func(a, b marker) int { return cmp.Compare(a.tick, b.tick) })
	if first.tick >= 0 || first.kind != kindAppend {
		return
	}
	l.warnings.Add("the marker of the recording's start lies %.6g s before the first sample, so all markers are moved later by that much",
		float64(-first.tick)*l.tickMs/1000)
	for i := range l.markers {
		l.markers[i].tick -= first.tick
	}
}

// events returns the markers, and the clock time of the first sample if an append marker there is dated.
func (l *layout) events() (events []signal.Event, start time.Time) {
	const year1990Ms, year2200Ms = 631e9, 7258e9
	for _, m := range l.markers {
		events = append(events, signal.Event{TimeSec: float64(m.tick) * l.tickMs / 1000, Label: cmp.Or(m.text, kindName(m.kind))})
		if m.kind == kindAppend && m.tick == 0 && m.createdMs > year1990Ms && m.createdMs < year2200Ms {
			start = time.UnixMilli(m.createdMs).UTC()
		}
	}
	return events, start
}

// kindName labels a marker that has no text. A kind that is not listed keeps its code.
func kindName(kind string) string {
	if number, isUsers := strings.CutPrefix(kind, "usr"); isUsers {
		return "user type " + number
	}
	switch kind {
	case "", "defl":
		return "marker"
	case kindAppend:
		return "segment"
	case "qrs":
		return "QRS peak"
	case "nrml":
		return "normal beat"
	case "syst":
		return "systole"
	case "dias":
		return "diastole"
	case "rein":
		return "start of inspiration"
	case "reot":
		return "start of expiration"
	case "stim":
		return "stimulus"
	case "resp":
		return "response"
	}
	return kind
}
