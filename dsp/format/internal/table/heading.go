package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/roscope/roscope/dsp/format/internal/cell"
)

// likelihood is how well a name fits a time column.
type likelihood int

const (
	hardly likelihood = iota
	perhaps
	surely
)

// heading is what the header says of a column.
type heading struct {
	name, unit string
	// words are those of the name, in lower case.
	words []string
	time  likelihood
	// counts is set for the name of a sample or row number.
	counts bool
	// field is the part of an event that the name stands for, if any.
	field field
}

func set(words string) map[string]bool {
	s := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		s[word] = true
	}
	return s
}

var (
	timeWords = set(`time times timestamp timestamps datetime date clock epoch elapsed unix utc unixtime
		seconds secs sec milliseconds millis msec microseconds micros minutes
		zeit zeitstempel uhrzeit datum temps heure tiempo hora fecha tempo tid tijd czas aika время 时间 時間`)
	// timeQualifiers may stand beside a time word in the name of a time column.
	timeQualifiers = set(`stamp rel relative abs absolute system experiment sample since from start of day in and local iso
		wall phone sensor device recording log simulated mixture hz hh mm ss sss mmm fff e`)
	counterWords = set(`sample samples samplenum index idx n no nr num number count counter row frame seq sequence i`)
)

// readHeading reads a cell of the header, and the one under it in a row of units.
func readHeading(text, unitCell string) heading {
	// An apostrophe makes the rest a channel's name, whatever it looks like.
	if literal, ok := strings.CutPrefix(text, "'"); ok && !strings.HasSuffix(literal, "'") {
		if i := strings.LastIndex(literal, " ["); i >= 0 && strings.HasSuffix(literal, "]") {
			return heading{name: literal[:i], unit: literal[i+2 : len(literal)-1]}
		}
		return heading{name: literal}
	}
	var h heading
	h.name, h.unit = splitUnit(cell.Unguard(text))
	if unit := unitOf(cell.Unguard(unitCell)); h.unit == "" && unitCell != "''" && !cell.Missing([]byte(unit)) {
		h.unit = unit
	}
	h.words = words(h.name)
	h.time, h.field = h.timeLikelihood(), fieldOf(h.words)
	h.counts = h.name == "#" || (len(h.words) > 0 && !slices.ContainsFunc(h.words, func(w string) bool { return !counterWords[w] }))
	return h
}

// words splits a name at anything but letters, and before a capital within a word.
func words(name string) []string {
	var spaced []rune
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced = append(spaced, ' ')
		}
		spaced, previous = append(spaced, unicode.ToLower(r)), r
	}
	return strings.FieldsFunc(string(spaced), func(r rune) bool { return !unicode.IsLetter(r) })
}

func (h heading) timeLikelihood() likelihood {
	if h.unit != "" && timeUnitOf(h.unit) == "" && !isTimeFormat(h.unit) && isUnit(h.unit) {
		return hardly
	}
	named, strange := false, false
	for _, word := range h.words {
		named = named || timeWords[word] || (word == "t" && h.statedTimeUnit() != "")
		strange = strange || (!timeWords[word] && !timeQualifiers[word] && timeUnitOf(word) == "" && word != "t")
	}
	switch {
	case named && !strange:
		return surely
	case named || h.statedTimeUnit() != "" || slices.Equal(h.words, []string{"t"}) || slices.Equal(h.words, []string{"ts"}):
		return perhaps
	}
	return hardly
}

// statedTimeUnit returns the unit of time that the heading gives, or "".
func (h heading) statedTimeUnit() string {
	if h.unit != "" {
		return timeUnitOf(h.unit)
	}
	for i, word := range slices.Backward(h.words) {
		// "Sample time" and "time of day" name no unit, and nor does "per min".
		if unit := timeUnitOf(word); unit != "" && word != "day" && (word != "sample" || i > 0) && (i == 0 || h.words[i-1] != "per") {
			return unit
		}
	}
	return ""
}

var unitForms = []*regexp.Regexp{
	regexp.MustCompile(`^(.*\S)\s*\(([^()]*)\)$`),
	regexp.MustCompile(`^(.*?\S)(?:\s+/\s+|,\s*|\s+in\s+)(\S+)$`),
}

// splitUnit splits "Name [unit]" and, if the unit is a known one, also
// "Name (unit)", "Name / unit", "Name, unit" and "Name in unit".
func splitUnit(text string) (name, unit string) {
	if i := strings.LastIndex(text, "["); i > 0 && strings.HasSuffix(text, "]") && !strings.Contains(text[i:len(text)-1], "]") {
		unit = strings.TrimSpace(text[i+1 : len(text)-1])
		if isIndex := unit != "" && unit != "1" && strings.Trim(unit, "0123456789") == "" || (unit == "1" && text[i-1] != ' '); !isIndex {
			return strings.TrimSpace(text[:i]), unit
		}
	}
	for _, form := range unitForms {
		if m := form.FindStringSubmatch(text); m != nil && (isUnit(m[2]) || isTimeFormat(m[2])) {
			return m[1], strings.TrimSpace(m[2])
		}
	}
	return text, ""
}
