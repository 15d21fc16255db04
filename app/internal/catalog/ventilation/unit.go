package ventilation

import (
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// co2Unit is the unit of a capnogram.
type co2Unit int

// The units. The user can choose those up to fraction.
const (
	autoUnit co2Unit = iota
	mmHg
	kPa
	percent
	fraction
	hPa
	cmH2O
	unknownUnit
)

var unitNames = []string{"auto", "mmhg", "kpa", "percent", "fraction"}

const mmHgPerKPa = 760 / 101.325

// units has each unit's symbol, how files write it, and its worth: in mmHg, or else as a share of the barometric pressure.
var units = map[co2Unit]struct {
	symbol      string
	written     *regexp.Regexp
	mmHg, share float64
}{
	mmHg:     {symbol: "mmHg", written: regexp.MustCompile(`(?i)mm[ _]?\[?hg|torr`), mmHg: 1},
	kPa:      {symbol: "kPa", written: regexp.MustCompile(`(?i)kpa`), mmHg: mmHgPerKPa},
	percent:  {symbol: "%", written: regexp.MustCompile(`(?i)%|percent|pct`), share: 0.01},
	fraction: {symbol: "a fraction of 1", written: regexp.MustCompile(`(?i)fraction`), share: 1},
	hPa:      {symbol: "hPa", written: regexp.MustCompile(`(?i)hpa|mbar`), mmHg: mmHgPerKPa / 10},
	cmH2O:    {symbol: "cmH2O", written: regexp.MustCompile(`(?i)cm ?h[2₂]o`), mmHg: 0.0980665 * mmHgPerKPa},
}

// noUnit matches what files write where they know no unit.
var noUnit = regexp.MustCompile(`(?i)^(|-|\?+|1|nu|n/?a|none|unknown|a\.?u\.?)$`)

// The highest values that a capnogram without a unit may have to be read as a fraction, as kPa and as mmHg.
const mostFraction, mostKPa, mostMmHg = 0.15, 12, 150

func (u co2Unit) isShare() bool { return units[u].share > 0 }

// co2Scale is how a capnogram's values become mmHg.
type co2Scale struct {
	unit co2Unit
	// mmHgEach is NaN for unknownUnit.
	mmHgEach  float64
	isGuessed bool
	// low and peak are about the capnogram's lowest and highest value, in its own unit.
	low, peak float64
}

// co2Values sums up the values of a capnogram.
type co2Values struct {
	// low and peak are about the lowest and the highest.
	low, peak float64
	allWhole  bool
}

func valuesOf(c signal.Channel) co2Values {
	const mostSamples = 20_000
	var some []float64
	for i := 0; i < len(c.Samples); i += 1 + len(c.Samples)/mostSamples {
		some = append(some, c.Samples[i])
	}
	return co2Values{low: numbers.Quantile(0.002, some), peak: numbers.Quantile(0.998, some), allWhole: figure.AllWhole(some)}
}

// scaleOf takes the unit that the user chose, or else the one in the channel's unit or name, or else a guess.
func scaleOf(c signal.Channel, values co2Values, p findingParams) co2Scale {
	s := co2Scale{unit: p.unit, low: values.low, peak: values.peak}
	if s.unit == autoUnit {
		s.unit = statedUnit(c)
	}
	if s.unit == autoUnit {
		s.unit, s.isGuessed = guessedUnit(values), true
	}
	s.mmHgEach = units[s.unit].mmHg + units[s.unit].share*p.barometricMmHg
	if s.unit == unknownUnit {
		s.mmHgEach = math.NaN()
	}
	return s
}

// statedUnit returns autoUnit if the channel states none.
func statedUnit(c signal.Channel) co2Unit {
	for _, text := range []string{c.Unit, c.Name} {
		for unit := mmHg; unit < unknownUnit; unit++ {
			if units[unit].written.MatchString(text) {
				return unit
			}
		}
	}
	if noUnit.MatchString(strings.TrimSpace(c.Unit)) {
		return autoUnit
	}
	return unknownUnit
}

// guessedUnit goes by the size of the values. No device reports kPa or % in whole numbers.
func guessedUnit(values co2Values) co2Unit {
	switch {
	case values.peak > mostMmHg:
		return unknownUnit
	case values.peak > mostKPa || values.allWhole:
		return mmHg
	case values.peak > mostFraction:
		return kPa
	}
	return fraction
}

// leastSize returns a number of mmHg in the capnogram's unit, or 0 if that is in doubt: the detector then goes by its size.
func (s co2Scale) leastSize(leastMmHg float64) float64 {
	if s.unit == unknownUnit || s.isGuessed && s.peak*s.mmHgEach < mostKPa && s.unit != mmHg {
		return 0
	}
	return leastMmHg / s.mmHgEach
}

// warnings tells of a unit that is guessed, unknown or hard to believe.
func (s co2Scale) warnings(c signal.Channel) []string {
	peak, peakMmHg := figure.Number(s.peak, 2), figure.Fixed(s.peak*s.mmHgEach, 0)
	var text string
	switch {
	case s.unit == unknownUnit && !s.isGuessed:
		text = fmt.Sprintf("%q is in %q, which is no unit of CO2, so there is no EtCO2. Set co2_unit, or derive a channel in mmHg.",
			c.Name, c.Unit)
	case s.unit == unknownUnit:
		text = fmt.Sprintf("%q states no unit, and its peaks of %s fit none, so there is no EtCO2. Derive a channel in mmHg.",
			c.Name, peak)
	case s.isGuessed && s.unit == mmHg:
		text = fmt.Sprintf("%q states no unit. With peaks of %s it is taken as mmHg; co2_unit overrules that.", c.Name, peak)
	case s.isGuessed && s.unit == kPa:
		text = fmt.Sprintf("%q states no unit. Its peaks of %s are taken as kPa, which makes %s mmHg (%% would give about the same). "+
			"Under CPR they may truly be %s mmHg: then set co2_unit to mmhg.", c.Name, peak, peakMmHg, peak)
	case s.isGuessed:
		text = fmt.Sprintf("%q states no unit. Its peaks of %s are taken as %s, which makes %s mmHg; co2_unit overrules that.",
			c.Name, peak, units[s.unit].symbol, peakMmHg)
	case s.peak*s.mmHgEach > mostMmHg:
		text = fmt.Sprintf("Read as %s, %q reaches %s mmHg, which is hard to believe. Check co2_unit.",
			units[s.unit].symbol, c.Name, peakMmHg)
	default:
		return nil
	}
	return []string{text}
}
