package edf

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// describeFile fills in the fields on the whole file. The header's clock has
// whole seconds; the rest becomes the onset of the first record.
func (w *writer) describeFile(r *signal.Recording) {
	n := note{}
	w.version, w.variant, w.patient = "0", "EDF+C", "X X X X"
	if r.Origin != signal.Recorded {
		n[keyOrigin] = asciiField(string(r.Origin), len(signal.Simulated))
		w.patient = "X X X " + n[keyOrigin] // the name, which every viewer shows
	}
	if w.zeroSec != 0 {
		n.setNumber(keyZero, w.zeroSec)
	}
	date := "X"
	w.date, w.time = "01.01.85", "00.00.00"
	switch clock := later(r.Start, w.zeroSec); {
	case r.Start.IsZero():
	case clock.IsZero() || clock.Year() < 0 || clock.Year() > 9999:
		w.warnings.Add("the start, %g s after %v, is no date that can be written, so the file has no clock", w.zeroSec, r.Start)
	default:
		clock = clock.Round(time.Second / ticksPerSec)
		w.time, w.firstOnsetSec = clock.Format("15.04.05"), float64(clock.Nanosecond())/1e9
		if clock.Year() >= firstYear && clock.Year() <= lastYear {
			date, w.date = strings.ToUpper(clock.Format(longDate)), clock.Format("02.01.06")
		} else if n[keyDate] = clock.Format(time.DateOnly); clock.Year() != source.NoDate.Year() {
			w.warnings.Add("EDF dates run from %d to %d, so other programs will not see the date %s", firstYear, lastYear, n[keyDate])
		}
	}
	w.recording = strings.TrimSpace(fmt.Sprintf("Startdate %s X X %s %s", date, writerName, n))
	if len(w.recording) > freeWidth { // only with all of an odd date, an origin and a long time
		w.recording = strings.Replace(w.recording, n[keyZero], strconv.FormatFloat(w.zeroSec, 'g', 12, 64), 1)
	}
}

// describeChannel adds a channel's header, with a note of all that the fields cannot hold.
func (w *writer) describeChannel(c signal.Channel, x extent) {
	o := output{samples: c.Samples, lead: int(x.samples) - len(c.Samples), perRecord: int(perRecord(c.RateHz, w.recordSec))}
	s := signalHeader{
		label: asciiField(c.Name, labelWidth), unit: asciiField(c.Unit, unitWidth),
		digitalMin: fmt.Sprint(lowest), digitalMax: fmt.Sprint(highest), perRecord: fmt.Sprint(o.perRecord),
	}
	if s.label == annotationLabel || s.label == "BDF Annotations" {
		s.label = strings.ToLower(s.label)
	}
	found := surveyOf(c.Samples)
	padded := len(c.Samples) != o.perRecord*w.recordCount
	gaps := padded || found.missing+found.infinite > 0
	s.physicalMin, s.physicalMax = found.physicalRange(gaps)
	o.calibration, _ = s.calibration() // the range is never empty

	n := note{}
	if gaps {
		o.missing, n[keyMissing] = lowest, fmt.Sprint(lowest)
		w.gapped = append(w.gapped, c.Name)
	}
	if padded {
		n[keyCount] = fmt.Sprint(len(c.Samples))
	}
	if c.StartSec != w.zeroSec {
		n.setNumber(keyStart, c.StartSec)
	}
	if rateHz(o.perRecord, w.recordSec) != c.RateHz {
		n.setNumber(keyRate, c.RateHz)
	}
	w.noteText(n, keyUnit, c.Unit, s.unit)
	w.noteText(n, keyName, c.Name, s.label)
	s.setNote(n)
	w.warnOfLoss(c, x, found, o.gain)
	w.signals, w.outputs = append(w.signals, s), append(w.outputs, o)
}

// noteText keeps in the note as much of a text as there is room for.
func (w *writer) noteText(n note, key, text, inField string) {
	if text == inField {
		return
	}
	w.respelt = append(w.respelt, fmt.Sprintf("%q as %q", text, inField))
	if n[key] = text; len(n.String()) <= signalNoteRoom {
		return
	}
	for kept := []rune(fmt.Sprintf("%.*s", signalNoteRoom, text)); len(n.String()) > signalNoteRoom; kept = kept[:len(kept)-1] {
		if n[key] = string(kept); len(kept) == 0 {
			delete(n, key)
			break
		}
	}
	w.warnings.Add("the %s %q is too long for EDF and is cut to %q", key, text, n.text(key, inField))
}

func (w *writer) warnOfLoss(c signal.Channel, x extent, found survey, step float64) {
	if found.infinite > 0 {
		w.warnings.Add("%s: %d infinite samples are written as missing", c.Name, found.infinite)
	}
	const fewSteps = 256
	if usual := usualRange(c.Samples); !found.exact() && usual > 0 && usual < fewSteps*step {
		w.warnings.Add("%s: EDF's 16 bits give steps of %.3g, which is coarse for a signal that mostly varies by %.3g; CSV keeps every digit", c.Name, step, usual)
	}
	if drift := x.rateError(w.recordSec) * x.samples; drift > 0.5 {
		w.warnings.Add("%s: EDF cannot state %g Hz beside the other rates, so other programs will be %.2g s off by the end", c.Name, c.RateHz, drift/c.RateHz)
	}
}

func (w *writer) warnOfOtherPrograms() {
	if len(w.gapped) > 0 {
		w.warnings.Add("EDF has no missing value: where these channels have no sample, other programs will show the bottom of their range: %s", source.List(w.gapped))
	}
	if len(w.respelt) > 0 {
		w.warnings.Add("EDF has short ASCII names and units, so other programs will show %s", source.List(w.respelt))
	}
	const mostSignals = 640
	if w.recordBytes() > maxRecordBytes || len(w.signals) > mostSignals {
		w.warnings.Add("some programs will refuse a file of %d signals and %d bytes a data record", len(w.signals), w.recordBytes())
	}
}

// spelling is applied after decomposition, which makes the micro and ohm signs Greek letters.
var spelling = strings.NewReplacer("μ", "u", "Ω", "Ohm", "°", "deg", "ß", "ss", "Δ", "d", "·", "*", "−", "-", "–", "-")

// asciiField spells text in at most width printable ASCII characters.
func asciiField(text string, width int) string {
	text = strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r): // an accent
			return -1
		case r < ' ':
			return ' '
		case r > '~':
			return '?'
		}
		return r
	}, spelling.Replace(norm.NFKD.String(text)))
	return strings.TrimSpace(fmt.Sprintf("%.*s", width, strings.TrimSpace(text)))
}
