package pulserobust

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/robust"
)

type params struct {
	robust.Params
	source compressions.Source
	useECG bool
}

var specs, buildParams = param.Declare(params{Params: robust.DefaultParams(), useECG: true}, fields)

// fields declares the parameters, with the headline ones first.
func fields(p *params) []param.Field {
	return append([]param.Field{
		param.Float(&p.LookaheadSec, param.Spec{
			Name: "lookahead_s", Label: "Look-ahead", Unit: "s",
			Min: robust.MinLookaheadSec, Max: 3600, SliderMin: robust.MinLookaheadSec, SliderMax: 60, Log: true,
			Help: "The most of the future that any row may use, filters and scaling included: " +
				"30 for review, 3 for what a defibrillator could do.",
			Consequence: func(v param.Values) string {
				return fmt.Sprintf("each answer is final %g s later", math.Floor(v["lookahead_s"]))
			},
		}),
		param.Float(&p.MarginDB, param.Spec{
			Name: "margin_db", Label: "Margin", Unit: "dB",
			Min: -10, Max: 40, SliderMin: 2, SliderMax: 15,
			Help: "The score above which a window speaks for a pulse. Lower finds weaker pulses, and more false ones. " +
				"With an ECG it matters only where the ECG cannot be read.",
			Consequence: func(v param.Values) string {
				return figure.Number(math.Pow(10, v["margin_db"]/10), 2) + " times the background, harmonics included"
			},
		}),
		param.Float(&p.MinConfidence, param.Spec{
			Name: "min_confidence", Label: "Least confidence",
			Min: 0.001, Max: 0.999, Late: true,
			Help: "A pulse is reported from this confidence, which is the tracker's probability of one.",
			Consequence: func(v param.Values) string {
				return "odds of at least " + figure.Number(v["min_confidence"]/(1-v["min_confidence"]), 2) + " to 1"
			},
		}),
		param.Bool(&p.useECG, param.Spec{
			Name: "use_ecg", Label: "Use the ECG",
			Help: "Report a pulse only if the PPG follows the QRS complexes. " +
				"Turn it off for an ECG that is faulty, or on another clock than the PPG.",
		}),
	}, param.Group("Recording",
		compressions.SourceField(&p.source),
		param.Choice(&p.Kind, param.Spec{
			Name: "ppg_kind", Label: "Kind of PPG",
			Late: true,
			Help: "Raw is light intensity, whose baseline is used. " +
				"A monitor's PPG has none. Auto tells them apart by the recording so far.",
		}, "auto", "raw", "monitor"),
		param.Bool(&p.Invert, param.Spec{
			Name: "invert_ppg", Label: "PPG is inverted",
			Help: "For a raw PPG that rises when the light intensity falls. Only the baseline depends on it.",
		}),
		param.Float(&p.DeltaBL, param.Spec{
			Name: "delta_bl", Label: "Baseline drop ΔBL",
			Min: -1, Max: -0.001, SliderMin: -0.12, SliderMax: -0.001, Late: true,
			Help: "A relative change of the baseline in 5 s below this is a drop. " +
				"From a third of it on, the margin is lowered.",
		}),
	)...)
}
