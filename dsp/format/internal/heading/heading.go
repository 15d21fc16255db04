// Package heading reads what people write over a column or on a variable: its
// name and unit, whether it tells the time, and a rate in a line of text.
package heading

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/roscope/roscope/internal/cell"
)

// Likelihood is how well a name fits a time column.
type Likelihood int

// The likelihoods, in rising order.
const (
	Hardly Likelihood = iota
	Perhaps
	Surely
)

// Heading is what a file says of a column.
type Heading struct {
	Name, Unit string
	// Words are those of the name, in lower case.
	Words []string
	Time  Likelihood
	// Counts is set for the name of a sample or row number.
	Counts bool
}

// Set returns the words of a text as a set.
func Set(words string) map[string]bool {
	s := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		s[word] = true
	}
	return s
}

var (
	timeWords = Set(`time times timestamp timestamps datetime date clock epoch elapsed unix utc unixtime
		seconds secs sec milliseconds millis msec microseconds micros minutes second millisecond microsecond nanoseconds nanos
		timer uptime runtime tick ticks ticktimes timevec timevector timeaxis timepoint timepoints
		zeit zeitstempel uhrzeit datum temps heure tiempo hora fecha tempo tid tijd czas aika время 时间 時間`)
	// timeQualifiers may stand beside a time word in the name of a time column.
	timeQualifiers = Set(`stamp rel relative abs absolute system experiment sample since from start of day in and local iso
		wall phone sensor device recording log simulated mixture hz hh mm ss sss mmm fff e
		milli micro nano host pc computer arrival received formatted cal raw sync m u`)
	shortTimeWords = Set(`t ts tm tt`)
	counterWords   = Set(`sample samples samplenum index idx n no nr num number count counter row frame seq sequence i
		packet pkt cnt nseq sub`)
)

// Read reads a cell of the header, and the one under it in a row of units.
func Read(text, unitCell string) Heading {
	// An apostrophe makes the rest a channel's name, whatever it looks like.
	if literal, ok := strings.CutPrefix(text, "'"); ok && !strings.HasSuffix(literal, "'") {
		if i := strings.LastIndex(literal, " ["); i >= 0 && strings.HasSuffix(literal, "]") {
			return Heading{Name: literal[:i], Unit: literal[i+2 : len(literal)-1]}
		}
		return Heading{Name: literal}
	}
	var h Heading
	h.Name, h.Unit = splitUnit(cell.Unguard(text))
	if unit := Unbracket(cell.Unguard(unitCell)); h.Unit == "" && unitCell != "''" && !cell.Missing([]byte(unit)) {
		h.Unit = unit
	}
	h.Words = Words(h.Name)
	h.Time = h.timeLikelihood()
	h.Counts = h.Name == "#" || (len(h.Words) > 0 && !slices.ContainsFunc(h.Words, func(w string) bool { return !counterWords[w] }))
	return h
}

// Words splits a name at anything but letters, and before a capital within a word.
func Words(name string) []string {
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

func (h Heading) timeLikelihood() Likelihood {
	if h.Unit != "" && TimeUnit(h.Unit) == "" && !IsTimeFormat(h.Unit) && IsUnit(h.Unit) {
		return Hardly
	}
	// Alone, these are a height, a distance or a heart rate more often than hours or days.
	if h.Unit == "" && len(h.Words) == 1 && slices.Contains([]string{"h", "d", "hr"}, h.Words[0]) {
		return Hardly
	}
	named, strange := false, false
	for _, word := range h.Words {
		named = named || timeWords[word] || (word == "t" && h.StatedTimeUnit() != "")
		strange = strange || (!timeWords[word] && !timeQualifiers[word] && TimeUnit(word) == "" && word != "t")
	}
	switch {
	case named && !strange:
		return Surely
	case named || h.StatedTimeUnit() != "" || len(h.Words) == 1 && shortTimeWords[h.Words[0]]:
		return Perhaps
	}
	return Hardly
}

// NumbersPackets reports whether the name is that of the number of a packet or a
// frame. That may hold any number of samples, so it is neither a time nor a signal.
func (h Heading) NumbersPackets() bool {
	return h.Counts && slices.ContainsFunc(h.Words, func(w string) bool { return w == "packet" || w == "pkt" || w == "frame" })
}

// StatedTimeUnit returns the unit of time that the heading gives, or "".
func (h Heading) StatedTimeUnit() string {
	if h.Unit != "" {
		return TimeUnit(h.Unit)
	}
	for i, word := range slices.Backward(h.Words) {
		if i > 0 && TimeUnit(h.Words[i-1]+word) != "" { // "milliSec"
			return TimeUnit(h.Words[i-1] + word)
		}
		// "Sample time" and "time of day" name no unit, and nor does "per min".
		if unit := TimeUnit(word); unit != "" && word != "day" && (word != "sample" || i > 0) && (i == 0 || h.Words[i-1] != "per") {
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
		isIndex := unit != "" && strings.Trim(unit, "0123456789,:") == "" && (unit != "1" || text[i-1] != ' ')
		if !isIndex {
			return strings.TrimSpace(text[:i]), unit
		}
	}
	for _, form := range unitForms {
		if m := form.FindStringSubmatch(text); m != nil && (IsUnit(m[2]) || IsTimeFormat(m[2])) {
			return m[1], strings.TrimSpace(m[2])
		}
	}
	return text, ""
}
