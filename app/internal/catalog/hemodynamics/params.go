package hemodynamics

import (
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pressure"
)

type params struct {
	pressure.Params
	threshold threshold
	scales    scales
	counting  counting
}

// counting is all that the counting of the reference's compressions reads.
type counting struct {
	compression.CountParams
	source compressions.Source
}

// diastoleNames are the values of the parameter diastole, and diastoleWords the same for a sentence.
var (
	diastoleNames = []string{pressure.End: "end", pressure.Middle: "middle", pressure.Mean: "mean"}
	diastoleWords = []string{
		pressure.End: "end of decompression", pressure.Middle: "middle of decompression", pressure.Mean: "mean of decompression",
	}
	kindNames = []string{pressure.Unknown: "auto", pressure.Compression: "compression", pressure.Beat: "beat"}
)

const (
	faultsGroup    = "Flushes and blood draws"
	referenceGroup = "Compression reference"
)

var specs, buildParams = param.Declare(params{
	Params:    pressure.DefaultParams(),
	threshold: threshold{of: diastolic, mmHg: 25, countsPauses: true},
	counting:  counting{CountParams: compression.DefaultCountParams()},
}, fields)

// fields declares the parameters, with the headline ones first.
func fields(p *params) []param.Field {
	return slices.Concat(
		headlineFields(p),
		param.Group("Cycles",
			param.Choice(&p.Kind, param.Spec{
				Name: "kind", Label: "Take cycles for",
				Help: "What every cycle is that the compression reference does not account for. Auto weighs the evidence.",
			}, kindNames...),
			param.Float(&p.LowPassHz, param.Spec{
				Name: "lowpass_hz", Label: "Smooth above", Unit: "Hz",
				Max: 200, SliderMax: 40, Integer: true,
				Help: "A low-pass on both lines before they are read, against ringing and hum. With 0 they are read as recorded.",
			}),
			param.Bool(&p.threshold.countsPauses, param.Spec{
				Name: "threshold_in_pauses", Label: "Pauses count as below", Late: true,
				Help: "Where there is no cycle, the pressure itself is held against the threshold. Off, only cycles count.",
			}),
		),
		param.Group(faultsGroup, faultFields(p)...),
		param.Group(referenceGroup, compressions.SourceField(&p.counting.source)),
		param.Group(referenceGroup, compressions.CountFields(&p.counting.CountParams, "")...),
		param.Group("Calibration",
			scaleField(&p.scales.arterial, arterialScaleName, "Arterial"),
			scaleField(&p.scales.venous, venousScaleName, "Venous"),
		),
	)
}

func headlineFields(p *params) []param.Field {
	return []param.Field{
		param.Choice(&p.Diastole, param.Spec{
			Name: "diastole", Label: "Diastole", Late: true,
			Help: "Where in a compression's decompression the diastolic pressure is read: " +
				"at its end, in its middle, or as its mean.",
			Consequence: func(v param.Values) string { return "the " + diastoleWords[int(v["diastole"])] },
		}, diastoleNames...),
		param.Choice(&p.threshold.of, param.Spec{
			Name: "threshold_of", Label: "Threshold for", Late: true,
			Help: "The pressure whose time and area below the threshold are given. cpp is the coronary perfusion pressure.",
		}, quantityNames...),
		param.Float(&p.threshold.mmHg, param.Spec{
			Name: "threshold_mmhg", Label: "Threshold", Unit: "mmHg", Late: true,
			Min: -50, Max: 300, SliderMin: 5, SliderMax: 100,
			Help: "The level below which time and area are summed.",
		}),
		param.Float(&p.MinPulseMMHg, param.Spec{
			Name: "min_pulse_mmhg", Label: "Least pulse", Unit: "mmHg",
			Min: 0.5, Max: 100, SliderMin: 1, SliderMax: 30,
			Help: "The least height of an arterial wave that counts as a cycle.",
		}),
		param.Bool(&p.FindFaults, param.Spec{
			Name: "leave_out_faults", Label: "Leave out flushes and draws", Late: true,
			Help: "Finds flushes, blood draws, zeroing, a closed or damped line and noise, and leaves them out. " +
				"To keep one, click in its shade and press 7. To leave out more, select it and press 6.",
		}),
	}
}

func faultFields(p *params) []param.Field {
	return []param.Field{
		param.Float(&p.MaxStillMMHg, param.Spec{
			Name: "still_max_mmhg", Label: "Highest still pressure", Unit: "mmHg",
			Min: 20, Max: 400, SliderMin: 30, SliderMax: 150,
			Help: "A line that holds more than this without a pulse is closed or being flushed. Raise it for a pump's steady flow.",
		}),
		param.Float(&p.MarginSec, param.Spec{
			Name: "fault_margin_s", Label: "Margin", Unit: "s", Late: true,
			Max: 60, SliderMax: 10,
			Help: "This much is also left out on each side of a fault, and half of it beside noise.",
		}),
		param.Float(&p.JoinSec, param.Spec{
			Name: "fault_join_s", Label: "Join faults within", Unit: "s", Late: true,
			Max: 300, SliderMax: 30,
			Help: "A time of up to this length between two faults' margins is left out with them.",
		}),
	}
}

func scaleField(mmHgPerUnit *float64, name, line string) param.Field {
	return param.Float(mmHgPerUnit, param.Spec{
		Name: name, Label: line + " scale", Unit: "mmHg",
		Max: 1e6, SliderMax: 200,
		Help: "What one unit of the channel, such as a volt, is in mmHg. With 0 the channel's own unit holds.",
	})
}

// unused returns the parameters that have no bearing on this run.
func (a *analysis) unused() param.Unused {
	u := param.Unused{}
	if !a.params.FindFaults {
		u.Add("no faults are looked for", specs.InGroup(faultsGroup)...)
	}
	if !a.lines.hasVenousChannel {
		u.Add("there is no venous line", venousScaleName)
	}
	switch count := a.reference.count; {
	case count == nil:
		u.Add("there is no compression reference", "z_min", "likeness", "rate_min_per_min", "rate_max_per_min")
	case count.Reference.Kind == compression.Marks && !count.IsSecondChoice:
		u.Add("the device's marks are taken as they are", "z_min", "likeness")
	}
	return u
}
