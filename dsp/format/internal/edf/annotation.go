package edf

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// An annotation signal holds lists of the form
//
//	+onset [0x15 duration] 0x14 text 0x14 [text 0x14]... 0x00
//
// The first list of a data record has an empty text, and its onset is the record's.
const (
	beforeDuration = "\x15"
	afterText      = "\x14"
	afterList      = "\x00"
)

// annotations are what the annotation signals of all records hold.
type annotations struct {
	// onsets has each record's onset, or NaN where it states none.
	onsets []float64
	events []signal.Event
	// damaged counts the lists that could not be read, the first in firstDamaged.
	damaged, firstDamaged int
	// unsignedOnsets takes any number after a record's onset for another onset, as the first edition did.
	unsignedOnsets bool
}

// add reads one annotation signal of a record.
func (a *annotations) add(record int, data []byte) error {
	first := true
	for list := range bytes.FieldsFuncSeq(bytes.TrimRight(data, "\x00 "), func(r rune) bool { return r == 0 }) {
		event, texts, ok := parseList(list)
		if !ok {
			if a.damaged++; a.damaged == 1 {
				a.firstDamaged = record
			}
			continue
		}
		if rest, stamp := bytes.CutPrefix(texts, []byte(afterText)); stamp && first {
			if texts = rest; math.IsNaN(a.onsets[record]) {
				a.onsets[record] = event.TimeSec
			}
			// Some recorders leave out the zero byte before the next list. Its onset has a sign,
			// which tells it from a text such as "200".
			signed := bytes.HasPrefix(rest, []byte("+")) || bytes.HasPrefix(rest, []byte("-")) && event.TimeSec <= 0
			if next, nextTexts, ok := parseList(rest); ok && len(nextTexts) > 0 && (signed || a.unsignedOnsets) {
				event, texts = next, nextTexts
			}
		}
		first = false
		for len(texts) > 0 {
			var text []byte
			text, texts, _ = bytes.Cut(texts, []byte(afterText))
			event.Label = source.Text(text)
			a.events = append(a.events, event)
			if err := source.CheckEvents(len(a.events)); err != nil {
				return err
			}
		}
	}
	return nil
}

func parseList(list []byte) (event signal.Event, texts []byte, ok bool) {
	times, texts, ok := bytes.Cut(list, []byte(afterText))
	if !ok {
		return event, nil, false
	}
	onset, duration, _ := strings.Cut(string(times), beforeDuration)
	event.TimeSec = source.Number(onset)
	if duration != "" {
		event.DurationSec = source.Number(duration)
	}
	const farSec = 1e15
	return event, texts, math.Abs(event.TimeSec) < farSec && event.DurationSec >= 0 && event.DurationSec < farSec
}

// withDetails moves the note at the end of an event's label into its fields.
func withDetails(e signal.Event) signal.Event {
	at := strings.LastIndex(e.Label, " [")
	if at < 0 || !strings.HasSuffix(e.Label, "]") {
		return e
	}
	n := parseNote(e.Label[at+2 : len(e.Label)-1])
	if len(n) > 0 {
		e.Label, e.Rater = n.text(keyLabel, e.Label[:at]), n[keyRater]
		e.DepthMM, e.RatePerMin = n.number(keyDepth, 0), n.number(keyRatePerMin, 0)
		e.EnergyJ = n.number(keyEnergy, 0)
	}
	return e
}

// annotationText is the inverse of withDetails.
func annotationText(e signal.Event) string {
	text := strings.Map(func(r rune) rune {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' {
			return ' '
		}
		return r
	}, e.Label)
	n := note{}
	if text != e.Label || text == "" || withDetails(e).Label != e.Label {
		n[keyLabel] = e.Label
	}
	if e.Rater != "" {
		n[keyRater] = e.Rater
	}
	if e.DepthMM != 0 {
		n.setNumber(keyDepth, e.DepthMM)
	}
	if e.RatePerMin != 0 {
		n.setNumber(keyRatePerMin, e.RatePerMin)
	}
	if e.EnergyJ != 0 {
		n.setNumber(keyEnergy, e.EnergyJ)
	}
	if len(n) == 0 {
		return text
	}
	return text + " [" + n.String() + "]"
}

func encodeList(onsetSec, durationSec float64, text string) string {
	list := strconv.FormatFloat(onTick(onsetSec), 'f', -1, 64)
	if list == "-0" {
		list = "0"
	}
	if list[0] != '-' {
		list = "+" + list
	}
	if durationSec > 0 {
		list += beforeDuration + strconv.FormatFloat(onTick(durationSec), 'f', -1, 64)
	}
	return list + afterText + text + afterText + afterList
}
