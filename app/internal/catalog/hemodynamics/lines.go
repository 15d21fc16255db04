package hemodynamics

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/pressure"
	"github.com/roscope/roscope/dsp/signal"
)

// This file turns the pressure channels into mmHg.

const (
	unit              = "mmHg"
	arterialScaleName = "abp_mmhg_per_unit"
	venousScaleName   = "cvp_mmhg_per_unit"
)

// scales are the user's calibrations in mmHg for each unit of a channel, or 0 for none.
type scales struct{ arterial, venous float64 }

// mmHgPer has the worth of each unit of pressure, in lower case and without spaces.
var mmHgPer = map[string]float64{
	"mmhg": 1, "torr": 1, "cmhg": 10, "kpa": 7.500617, "hpa": 0.7500617, "mbar": 0.7500617, "pa": 0.007500617,
	"cmh2o": 0.735559, "mmh2o": 0.0735559, "psi": 51.71493,
}

var unitSpellings = strings.NewReplacer(" ", "", "_", "", "[", "", "]", "", ".", "", "₂", "2", "h20", "h2o")

// lines are the pressures in mmHg. The venous one is the zero Channel if there is none, or if its unit is unknown.
type lines struct {
	arterial, venous signal.Channel
	// hasVenousChannel says that the input has one, usable or not.
	hasVenousChannel bool
	// venousExcessMMHg is the mean venous less the mean arterial pressure while both are recorded, or NaN.
	venousExcessMMHg float64
	analyzer         *pressure.Analyzer
	warnings         []string
}

// newLines refuses an arterial line that cannot be had in mmHg, and does without such a venous one.
func newLines(in method.Input, s scales) (*lines, error) {
	// The usual top of each line is at least this many mmHg, also in arrest. In volts or kPa it would be less.
	const leastArterialTop, leastVenousTop = 15, 3
	l := &lines{}
	arterial, _ := in.First(method.ABP)
	var err error
	if l.arterial, err = l.inMMHg(arterial, s.arterial, arterialScaleName, leastArterialTop); err != nil {
		return nil, err
	}
	if venous, has := in.First(method.CVP); has {
		l.hasVenousChannel = true
		if l.venous, err = l.inMMHg(venous, s.venous, venousScaleName, leastVenousTop); err != nil {
			l.warnings = append(l.warnings, fmt.Sprintf("There are no venous or perfusion pressures: %v.", err))
		}
	}
	l.venousExcessMMHg = math.NaN()
	if l.hasVenous() {
		during := func(c, other signal.Channel) float64 { return c.Slice(other.StartSec, other.EndSec()).Stats().Mean }
		l.venousExcessMMHg = during(l.venous, l.arterial) - during(l.arterial, l.venous)
	}
	ecg, _ := in.First(method.ECG)
	l.analyzer = pressure.NewAnalyzer(l.arterial, l.venous, ecg)
	return l, nil
}

func (l *lines) hasVenous() bool { return len(l.venous.Samples) > 0 }

// inMMHg converts a channel by the user's scale or else its unit. One that states no unit is taken to be
// in mmHg, with a warning, if its usual top lies from leastTop to what a flush reaches.
func (l *lines) inMMHg(c signal.Channel, scale float64, scaleName string, leastTop float64) (signal.Channel, error) {
	const greatestTop = 400
	stated := unitSpellings.Replace(strings.ToLower(c.Unit))
	remedy := fmt.Sprintf("set %s to what one unit is in mmHg, or give the channel its scale and unit under Channels", scaleName)
	factor, known := mmHgPer[stated]
	switch {
	case scale > 0:
		if known && scale != factor {
			l.warnings = append(l.warnings,
				fmt.Sprintf("%s is in %s, but is multiplied by %g, as %s says.", c.Name, c.Unit, scale, scaleName))
		}
		factor = scale
	case known:
	case stated != "":
		return signal.Channel{}, fmt.Errorf("%s is in %s, which is no unit of pressure; %s", c.Name, c.Unit, remedy)
	default:
		if top := usualTop(c); top < leastTop || top > greatestTop {
			return signal.Channel{}, fmt.Errorf("%s states no unit, and with values up to about %s it is hardly in mmHg; %s",
				c.Name, figure.Number(top, 2), remedy)
		}
		l.warnings = append(l.warnings,
			fmt.Sprintf("%s states no unit and is taken to be in mmHg. If it is not, %s.", c.Name, remedy))
		factor = 1
	}
	if c.Unit = unit; factor != 1 {
		c.Samples = floats.ScaleTo(make([]float64, len(c.Samples)), factor, c.Samples)
	}
	return c, nil
}

// usualTop returns about the value that a tenth of the samples exceed, or NaN if there are none.
func usualTop(c signal.Channel) float64 {
	const enough = 5000
	var some []float64
	for i := 0; i < len(c.Samples); i += len(c.Samples)/enough + 1 {
		some = append(some, c.Samples[i])
	}
	return numbers.Quantile(0.9, some)
}
