package method

import (
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/motion"
)

func (r motionRun) tables() map[string]func() table.Table {
	return map[string]func() table.Table{
		"rates": func() table.Table {
			return table.Table{
				table.Times(r.Track.RatePerMin), table.Numbers("pulse_rate_per_min", r.Track.RatePerMin.Samples),
				table.Numbers("step_rate_per_min", r.StepRatePerMin.Samples), table.Numbers("quality", r.Track.Quality.Samples),
			}
		},
		"beats": func() table.Table {
			beats := r.After.All
			return table.Table{
				table.Of("time_s", beats, beatTime), table.Of("ibi_s", beats, beatInterval), table.Of("spo2", beats, r.spo2),
				table.Of("ratio", beats, func(b motion.Beat) float64 { return b.Ratio }),
				table.Of("rri_s", beats, beatRR), table.Of("ibi_error_s", beats, motion.Beat.ErrorSec),
			}
		},
		"waveforms": func() table.Table {
			waveforms := waveformsTable(r.PPG.Filtered, r.PPG.Clean)
			if r.Loop != nil {
				waveforms = append(waveforms, table.Numbers("fll_rate_per_min", r.Loop.RatePerMin.Samples), table.Numbers("gate", r.Loop.Gate.Samples))
			}
			if r.hasRed() {
				waveforms = append(waveforms, table.Numbers("red_filtered", r.Red.Filtered.Samples), table.Numbers("red_clean", r.Red.Clean.Samples))
			}
			return waveforms
		},
	}
}

// measures gives the thesis's tables 3.1 and 3.2, as far as the channels allow.
func (r motionRun) measures() []Measure {
	e := r.Evaluate(r.params.Calibration)
	all := []Measure{
		{Key: "pulse_rate_per_min", Label: "Mean pulse rate", Unit: "/min", Value: r.Track.RatePerMin.Stats().Mean, Decimals: 1},
		{Key: "beats", Label: "Beats", Value: float64(len(r.After.All))},
	}
	if r.Loop != nil {
		all = append(all,
			Measure{Key: "motion_percent", Label: "Steady motion", Unit: "%", Value: 100 * e.MotionShare},
			Measure{Key: "step_rate_per_min", Label: "Step rate", Unit: "/min", Value: e.StepRatePerMin, Decimals: 1},
			Measure{Key: "step_rate_sd_per_min", Label: "Step rate, SD", Unit: "/min", Value: e.StepRateSD, Decimals: 1},
			Measure{Key: "reference_ratio", Label: "Reference, motion over rest", Value: e.ReferenceRatio, Decimals: 1})
	}
	byCondition := func(key, unitKey, label, unit string, value func(motion.Spread) float64) {
		for _, c := range []struct {
			key, label string
			spread     motion.Spread
		}{{"rest", "at rest", e.Rest}, {"before", "in motion", e.Before}, {"after", "reduced", e.After}} {
			all = append(all, Measure{Key: key + "_" + c.key + "_" + unitKey, Label: label + ", " + c.label, Unit: unit, Value: value(c.spread), Decimals: 1})
		}
	}
	if r.ecg.RateHz > 0 {
		byCondition("ibi_error_range", "ms", "ΔIBI range", "ms", func(s motion.Spread) float64 { return 1000 * s.ErrorSec })
		byCondition("associated", "percent", "Pulses with an R-peak", "%", func(s motion.Spread) float64 { return 100 * s.AssociatedShare })
	}
	if r.hasRed() {
		all = append(all, Measure{Key: "spo2_percent", Label: "Median SpO2", Unit: "%", Value: r.After.MedianSpO2(r.params.Calibration), Decimals: 1})
		byCondition("spo2_range", "percent", "SpO2 range", "%", func(s motion.Spread) float64 { return s.SpO2 })
	}
	return all
}
