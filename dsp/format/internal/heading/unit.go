package heading

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/roscope/roscope/internal/cell"
)

// SampleUnit is the time unit of a column that counts samples.
const SampleUnit = "sample"

// UnitsPerSec has how many of each unit of time make a second.
var UnitsPerSec = map[string]float64{"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9, "min": 1.0 / 60, "h": 1.0 / 3600,
	"d": 1.0 / cell.DaySec}

// TimeUnit returns a key of UnitsPerSec or SampleUnit for its spellings, or "".
func TimeUnit(spelled string) string {
	switch strings.ToLower(strings.TrimSuffix(spelled, ".")) {
	case "s", "sec", "secs", "second", "seconds", "sek", "sekunden":
		return "s"
	case "ms", "msec", "msecs", "millis", "millisec", "millisecs", "mseconds", "millisecond", "milliseconds":
		return "ms"
	case "us", "µs", "μs", "usec", "µsec", "micros", "microsec", "microsecs", "usecs", "μsec", "microsecond", "microseconds":
		return "us"
	case "ns", "nsec", "nsecs", "nanosec", "nanos", "nanosecond", "nanoseconds":
		return "ns"
	case "min", "mins", "minute", "minutes":
		return "min"
	case "h", "hr", "hrs", "hour", "hours":
		return "h"
	case "d", "day", "days":
		return "d"
	case "sample", "samples":
		return SampleUnit
	}
	return ""
}

const unitFactor = `(?:[nuµμmcdhkM]?(?:V|A|W|J|N|T|F|S|Pa|Hz|Ω|Ω|g|m|s|l|L|bar|mol|(?i:ohms?|volts?))|G|K|C|%|‰|°[CF]?|1|h|` +
	`(?i:mm ?hg|cm ?h[2₂]o|torr|psi|bpm|rpm|min|sec|deg ?[cf]?|degrees?|rad|db|lx|lux|ppm|a\.?u\.?|arb\.?(?: units?)?|n\.?u\.?|` +
	`adc|adu|lsb|counts?|bits?|raw|beats|breaths|percent|vol%|inch|newtons?|` +
	`celsius|micro ?(?:volts?|siemens|mho)|milli ?volts?))(?:\^?-?[0-9]|[²³])?`

var (
	unitPattern       = regexp.MustCompile(`^/?` + unitFactor + `(?:[/*·. ]` + unitFactor + `)*$`)
	timeFormatPattern = regexp.MustCompile(`(?i)^(?:[ymd]+[-/.][ymd]+[-/.][ymd]+[ T]?)?(?:h+:)?m+:s+(?:[.,:]\w+)?$`)
)

// IsUnit reports whether text is a common unit, or a product of such.
func IsUnit(text string) bool {
	return len(text) < 24 && (TimeUnit(text) != "" || unitPattern.MatchString(text))
}

// IsTimeFormat reports whether text is a pattern such as hh:mm:ss.
func IsTimeFormat(text string) bool { return timeFormatPattern.MatchString(text) }

// Unbracket strips the brackets from a cell in a row of units.
func Unbracket(text string) string {
	if n := len(text); n >= 2 && (text[0] == '[' && text[n-1] == ']' || text[0] == '(' && text[n-1] == ')') {
		return strings.TrimSpace(text[1 : n-1])
	}
	return text
}

// SplitQuantity splits a cell such as "12.5 mV" or "98%". The unit is empty if
// the cell is something else.
func SplitQuantity(c []byte) (number []byte, unit string) {
	end := len(c) - len(bytes.TrimLeft(c, "+-0123456789.,"))
	rest := bytes.TrimSpace(c[end:])
	if end == 0 || len(rest) == 0 || c[end-1]-'0' > 9 || rest[0] == '1' || !IsUnit(string(rest)) {
		return nil, ""
	}
	return c[:end], string(rest)
}
