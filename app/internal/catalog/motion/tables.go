package motion

import (
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/motion"
)

func beatTimeSec(b motion.Beat) float64     { return b.TimeSec }
func beatIntervalSec(b motion.Beat) float64 { return b.IntervalSec }
func beatRRSec(b motion.Beat) float64       { return b.RRSec }
func beatErrorMS(b motion.Beat) float64     { return 1000 * b.ErrorSec() }

func (a analysis) beatSpO2(b motion.Beat) float64 { return a.params.Calibration.SpO2(b.Ratio) }

// verdictNames are the values of the column verdict.
var verdictNames = map[motion.Verdict]string{
	motion.NoRate:            "",
	motion.UnderCompressions: "compressions",
	motion.AtMotion:          "motion",
	motion.LikeNoise:         "noise",
	motion.Unchecked:         "unchecked",
	motion.Clear:             "clear",
}

func (a analysis) ratesTable() table.Table {
	verdicts := make([]string, len(a.Track.Verdicts))
	for row, verdict := range a.Track.Verdicts {
		verdicts[row] = verdictNames[verdict]
	}
	return table.Table{
		table.Times(a.Track.RatePerMin),
		table.Numbers("pulse_rate_per_min", a.Track.RatePerMin.Samples),
		table.Numbers("step_rate_per_min", a.StepRatePerMin.Samples),
		table.Numbers("quality", a.Track.Quality.Samples),
		{Name: "verdict", Texts: verdicts},
	}
}

// beatsTable lists the beats of the artefact-reduced PPG.
func (a analysis) beatsTable() table.Table {
	beats := a.After.All
	return table.Table{
		table.Of("time_s", beats, beatTimeSec),
		table.Of("ibi_s", beats, beatIntervalSec),
		table.Of("spo2", beats, a.beatSpO2),
		table.Of("ratio", beats, func(b motion.Beat) float64 { return b.Ratio }),
		table.Of("rri_s", beats, beatRRSec),
		table.Of("ibi_error_s", beats, motion.Beat.ErrorSec),
	}
}

func (a analysis) waveformsTable() table.Table {
	t := canceller.WaveformsTable(a.PPG.Filtered, a.PPG.Clean)
	if a.Loop != nil {
		t = append(t, table.Numbers("fll_rate_per_min", a.Loop.RatePerMin.Samples), table.Numbers("gate", a.Loop.Gate.Samples))
	}
	if a.hasRed() {
		t = append(t, table.Numbers("red_filtered", a.Red.Filtered.Samples), table.Numbers("red_clean", a.Red.Clean.Samples))
	}
	return t
}

// measures gives the thesis's tables 3.1 and 3.2, as far as the channels allow.
func (a analysis) measures(e motion.Evaluation) []method.Measure {
	// ofHeart withholds a value that would be taken for the patient's, if there may be no pulse.
	ofHeart := func(value float64) float64 {
		if a.Track.MostlyDoubtful() {
			return math.NaN()
		}
		return value
	}
	meanPerMin := ofHeart(a.Track.RatePerMin.Stats().Mean)
	clearPercent := 100 * float64(a.Track.Count(motion.Clear)) / float64(len(a.Track.Verdicts))
	all := []method.Measure{
		{Key: "pulse_rate_per_min", Label: "Mean pulse rate", Unit: "/min", Value: meanPerMin, Decimals: 1},
		{Key: "clear_percent", Label: "Windows with a clear pulse", Unit: "%", Value: clearPercent},
		{Key: "beats", Label: "Beats", Value: float64(len(a.After.All))},
	}
	if a.Loop != nil {
		all = append(all, []method.Measure{
			{Key: "motion_percent", Label: "Steady motion", Unit: "%", Value: 100 * e.MotionShare},
			{Key: "step_rate_per_min", Label: "Step rate", Unit: "/min", Value: e.StepRatePerMin, Decimals: 1},
			{Key: "step_rate_sd_per_min", Label: "Step rate, SD", Unit: "/min", Value: e.StepRateSD, Decimals: 1},
			{Key: "reference_ratio", Label: "Reference, motion over rest", Value: e.ReferenceRatio, Decimals: 1},
		}...)
	}
	// addByCondition adds a quantity three times: at rest, and in motion before and after the reduction.
	addByCondition := func(key, keyUnit, label, unit string, value func(motion.Spread) float64) {
		all = append(all, []method.Measure{
			{Key: key + "_rest_" + keyUnit, Label: label + ", at rest", Unit: unit, Value: value(e.Rest), Decimals: 1},
			{Key: key + "_before_" + keyUnit, Label: label + ", in motion", Unit: unit, Value: value(e.Before), Decimals: 1},
			{Key: key + "_after_" + keyUnit, Label: label + ", reduced", Unit: unit, Value: value(e.After), Decimals: 1},
		}...)
	}
	if a.hasECG() {
		addByCondition("ibi_error_range", "ms", "ΔIBI range", "ms",
			func(s motion.Spread) float64 { return 1000 * s.ErrorSec })
		addByCondition("associated", "percent", "Pulses with an R-peak", "%",
			func(s motion.Spread) float64 { return 100 * s.AssociatedShare })
	}
	if a.hasRed() {
		median := ofHeart(a.After.MedianSpO2(a.params.Calibration))
		all = append(all, method.Measure{Key: "spo2_percent", Label: "Median SpO2", Unit: "%", Value: median, Decimals: 1})
		addByCondition("spo2_range", "percent", "SpO2 range", "%", func(s motion.Spread) float64 { return s.SpO2 })
	}
	return all
}
