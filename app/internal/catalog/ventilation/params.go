package ventilation

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/breath"
)

type params struct {
	limitPerMin, rateWindowSec float64
	riseMmHg, risePercent      float64
	finding                    findingParams
}

// findingParams is all that the finding of breaths reads.
type findingParams struct {
	source                        source
	unit                          co2Unit
	barometricMmHg                float64
	fastestPerMin                 float64
	smallestPercent, leastPercent float64
	leastMmHg                     float64
	inspiration                   breath.Direction
}

var specs, buildParams = param.Declare(params{
	limitPerMin: 12, rateWindowSec: 60, riseMmHg: 10, risePercent: 25,
	finding: findingParams{
		barometricMmHg:  760,
		fastestPerMin:   breath.DefaultParams().FastestPerMin,
		smallestPercent: 100 * breath.DefaultParams().SmallestShare,
		leastPercent:    100 * breath.DefaultParams().LeastFall,
		leastMmHg:       1.5,
	},
}, fields)

// fields declares the parameters, with the headline ones first.
func fields(p *params) []param.Field {
	f := &p.finding
	return slices.Concat(
		[]param.Field{
			param.Choice(&f.source, param.Spec{
				Name: "breaths_from", Label: "Breaths from",
				Help: "What breaths are found in. Auto takes, at each time, the first usable one of CO2, flow, " +
					"airway pressure, impedance (tti) and a monitor's RESP.",
			}, sourceNames...),
			param.Float(&f.smallestPercent, param.Spec{
				Name: "smallest_breath_percent", Label: "Smallest breath", Unit: "%",
				Min: 2, Max: 60,
				Help: "The least size of a breath, against the largest within 10 s. " +
					"In flow, pressure and impedance it takes 1.5 times this.",
			}),
			param.Float(&p.limitPerMin, param.Spec{
				Name: "overventilation_per_min", Label: "Too fast above", Unit: "/min",
				Min: 1, Max: 300, SliderMin: 6, SliderMax: 40, Late: true,
				Help: "A ventilation rate that rounds to more than this is flagged. The guidelines ask for 10 /min in an adult's CPR.",
			}),
			param.Float(&p.riseMmHg, param.Spec{
				Name: "etco2_rise_mmhg", Label: "EtCO2 rise", Unit: "mmHg",
				Min: 1, Max: 100, SliderMin: 3, SliderMax: 30, Late: true,
				Help: fmt.Sprintf("How far the median EtCO2 of %d s must exceed that of the %d s before, "+
					"for a hint that the circulation has returned.", riseAfterSec, riseBeforeSec),
			}),
		},
		param.Group("CO2",
			param.Choice(&f.unit, param.Spec{
				Name: "co2_unit", Label: "Unit of the CO2",
				Help: "Auto takes the unit that the channel states, and else guesses it from the size of the values.",
			}, unitNames...),
			param.Float(&f.barometricMmHg, param.Spec{
				Name: "barometric_mmhg", Label: "Barometric pressure", Unit: "mmHg",
				Min: 300, Max: 2500, SliderMin: 500, SliderMax: 800,
				Help: "What 100 % of CO2 would be. Subtract 47 mmHg of water vapour if the analyser reports dried gas.",
			}),
			param.Float(&f.leastPercent, param.Spec{
				Name: "least_fall_percent", Label: "Least fall", Unit: "%",
				Min: 5, Max: 95,
				Help: "How much of the way from the plateau to the baseline the CO2 must fall. Less is a cleft in the plateau.",
			}),
			param.Float(&f.leastMmHg, param.Spec{
				Name: "least_co2_mmhg", Label: "Least swing", Unit: "mmHg",
				Min: 0.1, Max: 30, SliderMin: 0.5, SliderMax: 10,
				Help: "A smaller swing of the CO2 is never a breath.",
			}),
			param.Float(&p.risePercent, param.Spec{
				Name: "etco2_rise_percent", Label: "Sudden rise, at least", Unit: "%",
				Max: 300, SliderMax: 100, Late: true,
				Help: "A sudden rise must also be this share of the level before it, since a high EtCO2 varies more.",
			}),
		),
		param.Group("Breaths",
			param.Float(&f.fastestPerMin, param.Spec{
				Name: "fastest_per_min", Label: "Fastest breathing", Unit: "/min",
				Min: 20, Max: 300, SliderMin: 40, SliderMax: 150,
				Help: "What is faster is taken for compressions or heartbeats, and removed. Keep it below the compression rate.",
			}),
			param.Choice(&f.inspiration, param.Spec{
				Name: "inspiration", Label: "Inspiration goes",
				Help: "The way that flow, pressure or impedance goes as air enters. Auto tells it from a flow's shape, and else is up.",
			}, "auto", "up", "down"),
			param.Float(&p.rateWindowSec, param.Spec{
				Name: "rate_window_s", Label: "Rate over", Unit: "s",
				Min: 10, Max: 600, SliderMin: 15, SliderMax: 120, Late: true,
				Help: "The time, centred on each second, over which the rate is drawn and over-ventilation is judged.",
			}),
		),
	)
}

// unused returns the parameters that have no bearing on this run.
func (a *analysis) unused() param.Unused {
	u := param.Unused{}
	if co2, has := a.co2Track(); !has {
		u.Add("no capnogram is read", append(specs.InGroup("CO2"), "etco2_rise_mmhg")...)
	} else {
		if !co2.scale.unit.isShare() {
			u.Add("the CO2 is not a share of the gas", "barometric_mmhg")
		}
		if len(a.tracks) == 1 {
			u.Add("only a capnogram is read", "inspiration")
		}
	}
	return u
}
