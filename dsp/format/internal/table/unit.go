package table

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/cell"
	"github.com/roscope/roscope/dsp/format/internal/grid"
)

// sampleUnit is the time unit of a column that counts samples.
const sampleUnit = "sample"

var unitsPerSec = map[string]float64{"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9, "min": 1.0 / 60, "h": 1.0 / 3600, "d": 1.0 / cell.DaySec}

// fineUnits are those in which programs count time.
var fineUnits = []string{"s", "ms", "us", "ns"}

// timeUnitOf returns a key of unitsPerSec or sampleUnit for its spellings, or "".
func timeUnitOf(spelled string) string {
	switch strings.ToLower(strings.TrimSuffix(spelled, ".")) {
	case "s", "sec", "secs", "second", "seconds", "sek", "sekunden":
		return "s"
	case "ms", "msec", "msecs", "millis", "millisecond", "milliseconds":
		return "ms"
	case "us", "µs", "μs", "usec", "µsec", "micros", "microsecond", "microseconds":
		return "us"
	case "ns", "nsec", "nanos", "nanosecond", "nanoseconds":
		return "ns"
	case "min", "mins", "minute", "minutes":
		return "min"
	case "h", "hr", "hrs", "hour", "hours":
		return "h"
	case "d", "day", "days":
		return "d"
	case "sample", "samples":
		return sampleUnit
	}
	return ""
}

const unitFactor = `(?:[nuµμmcdhkM]?(?:V|A|W|J|N|T|F|S|Pa|Hz|Ω|Ω|g|m|s|l|L|bar|mol|(?i:ohms?|volts?))|G|K|C|%|‰|°[CF]?|1|h|` +
	`(?i:mm ?hg|cm ?h[2₂]o|torr|psi|bpm|rpm|min|sec|deg ?[cf]?|degrees?|rad|db|lx|lux|ppm|a\.?u\.?|arb\.?(?: units?)?|n\.?u\.?|` +
	`adc|adu|lsb|counts?|bits?|raw|beats|breaths|percent|vol%|inch|newtons?))(?:\^?-?[0-9]|[²³])?`

var (
	unitPattern       = regexp.MustCompile(`^/?` + unitFactor + `(?:[/*·. ]` + unitFactor + `)*$`)
	timeFormatPattern = regexp.MustCompile(`(?i)^(?:[ymd]+[-/.][ymd]+[-/.][ymd]+[ T]?)?(?:h+:)?m+:s+(?:[.,:]\w+)?$`)
)

// isUnit reports whether text is a common unit, or a product of such.
func isUnit(text string) bool {
	return len(text) < 24 && (timeUnitOf(text) != "" || unitPattern.MatchString(text))
}

// isTimeFormat reports whether text is a pattern such as hh:mm:ss.
func isTimeFormat(text string) bool { return timeFormatPattern.MatchString(text) }

// unitOf strips the brackets from a cell in a row of units.
func unitOf(text string) string {
	if n := len(text); n >= 2 && (text[0] == '[' && text[n-1] == ']' || text[0] == '(' && text[n-1] == ')') {
		return strings.TrimSpace(text[1 : n-1])
	}
	return text
}

// splitQuantity splits a cell such as "12.5 mV" or "98%". The unit is empty if
// the cell is something else.
func splitQuantity(c []byte) (number []byte, unit string) {
	end := len(c) - len(bytes.TrimLeft(c, "+-0123456789.,"))
	rest := bytes.TrimSpace(c[end:])
	if end == 0 || len(rest) == 0 || c[end-1]-'0' > 9 || rest[0] == '1' || !isUnit(string(rest)) {
		return nil, ""
	}
	return c[:end], string(rest)
}

const rateValue = `\W*?(?:[\[(](\pL+)[\])]\W*?)?(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)\s*(\pL*)`

var (
	ratePattern     = regexp.MustCompile(`(?i)(?:\bsampl(?:e|ing)[ _-]?(?:rate|freq(?:uency)?)|\bfs|\bsrate|abtastrate|^\W*rate)(?:_hz)?` + rateValue)
	intervalPattern = regexp.MustCompile(`(?i)(?:\bsampl(?:e|ing)[ _-]?(?:interval|period)|\bdelta[ _]?t|^\W*dt|^\W*interval)` + rateValue)
)

// statedRate returns the rate that a line such as "Sampling rate: 250 Hz" or
// "Sample interval = 4 ms" gives, or 0.
func statedRate(line string) float64 {
	if m := ratePattern.FindStringSubmatch(line); m != nil {
		switch value := cell.AnyNumber([]byte(m[2])); strings.ToLower(m[1] + m[3]) {
		case "", "hz", "sps", "samples":
			return grid.Plausible(value)
		case "khz":
			return grid.Plausible(1000 * value)
		}
	}
	if m := intervalPattern.FindStringSubmatch(line); m != nil {
		return grid.Plausible(unitsPerSec[timeUnitOf(m[1]+m[3])] / cell.AnyNumber([]byte(m[2])))
	}
	return 0
}
