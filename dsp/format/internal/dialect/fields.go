package dialect

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/internal/cell"
)

// A field is a number, or a clock time, in a line of a log.
type field struct {
	label, unit string
	value       []byte
	// marked is set if ":", "=" or "[" stands between the label and the value.
	marked bool
}

// logLine is one line of a log, taken apart.
type logLine struct {
	// stamp is the time that a terminal or a logger put before the line, if any.
	// ticks is set if it counts milliseconds, and is no clock time.
	stamp  []byte
	ticks  bool
	fields []field
	// remark is the text after the last field.
	remark string
}

// between is what the text between two numbers holds: the unit of the first,
// and the label of the second.
type between struct {
	unit, label string
	marked      bool
}

// lineParser takes lines apart. The texts between numbers repeat, so it reads each once.
type lineParser struct {
	logLine
	inner, leading, trailing map[string]between
	// keepsCommas takes a comma between the digits of a labelled value for part of it.
	keepsCommas bool
}

func newLineParser() *lineParser {
	return &lineParser{inner: map[string]between{}, leading: map[string]between{}, trailing: map[string]between{}}
}

var (
	colourCode = regexp.MustCompile("\x1b\\[[0-9;]*m")
	// espPrefix is the level, the milliseconds and the tag of ESP-IDF's log.
	espPrefix = regexp.MustCompile(`^[EWIDV] \((\d+)\) (?:[\w.-]+: )?`)
)

// parse sets the parser's logLine, which is valid until the next call.
func (p *lineParser) parse(line []byte) {
	if bytes.IndexByte(line, '\x1b') >= 0 {
		line = colourCode.ReplaceAll(line, nil)
	}
	p.logLine = logLine{fields: p.fields[:0]}
	line = p.cutStamp(line)
	from := 0
	for at := 0; at < len(line) && len(p.fields) <= source.MaxChannels; {
		end := valueEnd(line, at)
		if end == at || isInLabel(line, from, at, end) {
			at = max(end, at+1)
			continue
		}
		known := p.inner
		if len(p.fields) == 0 {
			known = p.leading
		}
		b := remembered(known, line[from:at], len(p.fields) > 0)
		if b.unit != "" {
			p.fields[len(p.fields)-1].unit = b.unit
		}
		// The "T12:" in "2024-03-14T12:00:00" is no label.
		joined := from > 0 && isLetter(line[from]) && !bytes.ContainsAny(line[from:at], " \t,;|")
		if joined || end+1 < len(line) && line[end] == ':' && isDigit(line[end+1]) {
			b.marked = false
		}
		for p.keepsCommas && b.marked && end+1 < len(line) && line[end] == ',' && isDigit(line[end+1]) {
			end = valueEnd(line, end+1)
		}
		p.fields = append(p.fields, field{label: b.label, value: line[at:end], marked: b.marked})
		from, at = end, end
	}
	if n := len(p.fields); n > 0 && from < len(line) {
		b := remembered(p.trailing, line[from:], true)
		p.fields[n-1].unit, p.remark = b.unit, b.label
	}
}

// commaInNumber finds a labelled value such as "IR:50,089" or "T=5,05". That is no list, which
// would not pad only its later numbers with zeros.
var commaInNumber = regexp.MustCompile(`(?m)\pL\d? ?[:=] *(-?(?:0|[1-9]\d*)(?:,\d{3})*,0\d+(?:\.\d+)?)(?:[^\d,:]|,\D|$)`)

// findCommaInNumber returns the first value near the start of a log whose comma is a decimal or a thousands mark, or nil.
func findCommaInNumber(text []byte) []byte {
	const sampleBytes = 64 << 10
	if m := commaInNumber.FindSubmatch(text[:min(len(text), sampleBytes)]); m != nil {
		return m[1]
	}
	return nil
}

func remembered(known map[string]between, text []byte, afterValue bool) between {
	const most = 1000
	b, ok := known[string(text)]
	if !ok {
		if b = readBetween(string(text), afterValue); len(known) < most {
			known[string(text)] = b
		}
	}
	return b
}

// cutStamp takes off "12:00:00.034 -> ", "12:00:00.034 > ", "[12:00:00.034]" or "I (1200) tag: ".
func (p *lineParser) cutStamp(line []byte) []byte {
	const longestStamp = 40
	if end := bytes.IndexAny(line[:min(len(line), longestStamp)], ">]"); end > 0 && (line[end] == '>' || line[0] == '[') {
		stamp := bytes.Trim(line[:end], `[- "`)
		if clock, ok := cell.ReadClock(stamp, false); ok && clock.HasTime {
			p.stamp, line = stamp, bytes.TrimSpace(line[end+1:])
		}
	}
	if len(line) > 3 && line[2] == '(' {
		if m := espPrefix.FindSubmatch(line); m != nil {
			p.stamp, p.ticks, line = m[1], true, line[len(m[0]):]
		}
	}
	return line
}

func isDigit(b byte) bool { return b-'0' <= 9 }

func isLetter(b byte) bool { return (b|0x20)-'a' < 26 || b == '_' || b >= utf8.RuneSelf }

// valueEnd returns the end of the number, "nan" or clock time that begins at a
// place, or that place if none does. The digits in "SpO2" or "m/s^2" are none.
func valueEnd(line []byte, at int) int {
	if at > 0 && (isLetter(line[at-1]) || isDigit(line[at-1]) || line[at-1] == '^') {
		return at
	}
	end := at
	if line[end] == '-' || line[end] == '+' {
		end++
	}
	if rest := line[end:]; len(rest) >= 3 && (len(rest) == 3 || !isLetter(rest[3])) && isLetter(rest[0]) {
		for _, word := range []string{"nan", "inf", "ovf"} {
			if strings.EqualFold(string(rest[:3]), word) {
				return end + 3
			}
		}
	}
	if end == len(line) || !isDigit(line[end]) {
		return at
	}
	for end++; end < len(line); end++ {
		b, more := line[end], end+1 < len(line) && isDigit(line[end+1])
		exponent := b|0x20 == 'e' && (more || end+2 < len(line) && (line[end+1] == '-' || line[end+1] == '+') && isDigit(line[end+2]))
		if exponent {
			end++
			continue
		}
		inClock := b == ':' && bytes.Count(line[at:min(len(line), at+len("12:00:"))], []byte{':'}) == 2
		if goesOn := isDigit(b) || more && (b == '.' || inClock); !goesOn {
			break
		}
	}
	return end
}

// isInLabel reports whether a number is the end of a label, as in "Sensor 1: 512".
func isInLabel(line []byte, from, at, end int) bool {
	after := bytes.TrimLeft(line[end:], " ")
	return at-from >= 2 && line[at-1] == ' ' && isLetter(line[at-2]) && len(after) > 0 && (after[0] == ':' || after[0] == '=')
}

var labelBreak = regexp.MustCompile(`[,;|\t\]]| - |  `)

// readBetween splits a text such as " mV, IR = " into the unit and the label.
func readBetween(text string, afterValue bool) (b between) {
	text = strings.TrimRight(text, " \t")
	if b.marked = strings.ContainsAny(text[max(0, len(text)-1):], ":=["); b.marked {
		text = strings.TrimRight(text, ":=[ \t")
	}
	unit, label := "", text
	if breaks := labelBreak.FindAllStringIndex(text, -1); breaks != nil && !strings.HasSuffix(text, "]") || text == "]" {
		unit, label = text[:breaks[0][0]], text[breaks[len(breaks)-1][1]:]
	} else if first, rest, _ := strings.Cut(strings.TrimSpace(text), " "); heading.IsUnit(first) && (rest != "" || !b.marked) {
		unit, label = first, rest
	}
	if unit = strings.TrimSpace(unit); afterValue && heading.IsUnit(unit) {
		b.unit = unit
	} else if !afterValue && !labelBreak.MatchString(text) {
		label = text
	}
	b.label = strings.Trim(label, " >-:{}\"'$#*")
	b.marked = b.marked && b.label != ""
	return b
}
