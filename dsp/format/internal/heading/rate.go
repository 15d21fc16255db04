package heading

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/internal/cell"
)

// rateValue matches what follows the name of a rate: perhaps a unit in brackets,
// the number, and perhaps a unit.
const rateValue = `(?:[ _](?:in[ _])?hz)?\W*?(?:[\[(](\pL+)[\])]\W*?)?(?:(?:is|of|at|was) )?(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)\s*(\pL*)`

const (
	rateNames = `(?:\b|_)(?:sampl(?:e|ing)|samp|data|acquisition|scan|recording|measurement)[ _-]?(?:rate|freq(?:uency)?)|` +
		`\b(?:fs|srate|odr|abtastrate|abtastfrequenz|samples per second)|échantillonnage|muestreo|amostragem|campionamento|` +
		`采样率|采样频率|^\W*rate`
	intervalNames = `\bsampl(?:e|ing)[ _-]?(?:interval|period|time)|\bdelta[ _]?t|\btime[ _]?step|` +
		`\bepoch[ _](?:length|period)|^\W*dt|^\W*interval`
	number = `(\d+(?:[.,]\d+)?)`
)

var (
	ratePattern     = regexp.MustCompile(`(?i)(?:` + rateNames + `)(?:hz)?` + rateValue)
	intervalPattern = regexp.MustCompile(`(?i)(?:` + intervalNames + `)` + rateValue)
	// A number of hertz that has no name is a rate only alone, since a filter has one too.
	unnamedRate = regexp.MustCompile(`(?i)^\W*(?:frequency\W*)?` + number + ` ?hz\W*$|` +
		`(?:sampled|recorded|/yyyy) at ` + number + ` ?hz|` + number + ` ?(?:samples ?(?:/|per) ?s(?:ec|econd)?|sps)\b`)
	clockInterval   = regexp.MustCompile(`(?i)(?:epoch|sampl(?:e|ing))[ _](?:period|length|interval)\D*(\d+:\d\d:\d\d\S*)`)
	unnamedInterval = regexp.MustCompile(`(?i)(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?) ?(\pL+) ?(?:/|per) ?sample\b`)
)

// StatedRate returns the rate that a line such as "Sampling rate: 250 Hz",
// "Sample interval = 4 ms" or "4 msec/sample" gives, or 0.
func StatedRate(line string) float64 {
	if m := ratePattern.FindStringSubmatch(line); m != nil {
		switch value := cell.AnyNumber([]byte(m[2])); strings.ToLower(cmp.Or(m[1], m[3])) {
		case "", "hz", "hertz", "sps", "samples":
			return grid.Plausible(value)
		case "khz":
			return grid.Plausible(1000 * value)
		}
	}
	if m := clockInterval.FindStringSubmatch(line); m != nil {
		clock, _ := cell.ReadClock([]byte(m[1]), false)
		return grid.Plausible(1 / clock.Sec)
	}
	if m := intervalPattern.FindStringSubmatch(line); m != nil {
		return rateOf(m[2], cmp.Or(m[1], m[3]))
	}
	if m := unnamedInterval.FindStringSubmatch(line); m != nil {
		return rateOf(m[1], m[2])
	}
	if m := unnamedRate.FindStringSubmatch(line); m != nil {
		return grid.Plausible(cell.AnyNumber([]byte(m[1] + m[2] + m[3])))
	}
	return 0
}

func rateOf(interval, unit string) float64 {
	return grid.Plausible(grid.Rate(cell.AnyNumber([]byte(interval)) / UnitsPerSec[TimeUnit(unit)]))
}

// StatesRate reports whether the heading is that of a sampling rate in Hz.
func (h Heading) StatesRate() bool {
	return !slices.Equal(h.Words, []string{"rate"}) && (h.Unit == "" || strings.EqualFold(h.Unit, "Hz")) &&
		StatedRate(h.Name+" 7") == 7
}
