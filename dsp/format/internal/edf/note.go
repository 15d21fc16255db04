package edf

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// A note holds what EDF has no field for, as words of the form key=value in
// places where EDF allows free text. Other programs show it and need not
// understand it. A value other than a plain word is quoted as in Go.
type note map[string]string

// writerName is the equipment in the header of a file that carries notes.
const writerName = "roscope"

const (
	// In the recording field:
	keyOrigin = "data"
	keyZero   = "t0"   // the time of the first data record
	keyDate   = "date" // a start date that the header cannot hold

	// In a signal's transducer field, running on into its prefilter field:
	keyMissing = "missing" // the digital value of a missing sample
	keyCount   = "n"       // the samples without padding
	keyStart   = "start"
	keyRate    = "rate"
	keyUnit    = "unit"
	keyName    = "name"

	// In brackets after an annotation's text:
	keyLabel      = "label"
	keyRater      = "rater"
	keyDepth      = "depth_mm"
	keyRatePerMin = "rate_per_min"
	keyEnergy     = "energy_j"
)

var keyOrder = []string{
	keyOrigin, keyZero, keyDate, keyMissing, keyCount, keyStart, keyRate, keyUnit, keyName,
	keyLabel, keyRater, keyDepth, keyRatePerMin, keyEnergy,
}

func (n note) String() string {
	var words []string
	for _, key := range keyOrder {
		value, ok := n[key]
		if !ok {
			continue
		}
		if value == "" || !isASCII(value) || strings.ContainsAny(value, ` "[`) {
			// Without brackets of its own, a note is found by the one before it.
			value = strings.ReplaceAll(strconv.QuoteToASCII(value), "[", `\x5b`)
		}
		words = append(words, key+"="+value)
	}
	return strings.Join(words, " ")
}

// parseNote returns nil for text that is not a note from end to end.
func parseNote(text string) note {
	n := note{}
	for text != "" {
		key, rest, ok := strings.Cut(text, "=")
		if !ok || !slices.Contains(keyOrder, key) {
			return nil
		}
		if quoted, err := strconv.QuotedPrefix(rest); err == nil && rest[0] == '"' {
			n[key], _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
			text = strings.TrimPrefix(rest[len(quoted):], " ")
		} else {
			n[key], text, _ = strings.Cut(rest, " ")
		}
	}
	return n
}

func (n note) setNumber(key string, v float64) { n[key] = strconv.FormatFloat(v, 'g', -1, 64) }

// number returns the key's value, or otherwise if that is not a number.
func (n note) number(key string, otherwise float64) float64 {
	if v := source.Number(n[key]); !math.IsNaN(v) {
		return v
	}
	return otherwise
}

// text returns the key's value, or otherwise if it has none.
func (n note) text(key, otherwise string) string {
	if value, ok := n[key]; ok {
		return value
	}
	return otherwise
}

// note returns the note on the whole file, or nil if another program wrote it.
func (h *header) note() note {
	// The words are: Startdate, the date, a code, a technician, the equipment.
	words := strings.Fields(h.recording)
	if len(words) < 5 || words[4] != writerName {
		return nil
	}
	return parseNote(strings.Join(words[5:], " "))
}

// A signal's note may be cut anywhere, even at a space, so a part that is
// continued ends in a mark and its continuation begins with one.
const (
	continued      = "~"
	signalNoteRoom = 2 * (freeWidth - len(continued))
)

func (s *signalHeader) setNote(n note) {
	s.transducer = n.String()
	if cut := signalNoteRoom / 2; len(s.transducer) > freeWidth {
		s.transducer, s.prefilter = s.transducer[:cut]+continued, continued+s.transducer[cut:]
	}
}

func (s *signalHeader) note() note {
	if rest, ok := strings.CutPrefix(s.prefilter, continued); ok {
		return parseNote(strings.TrimSuffix(s.transducer, continued) + rest)
	}
	return parseNote(s.transducer)
}
