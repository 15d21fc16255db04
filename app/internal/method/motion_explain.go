package method

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/motion"
)

// clearQuality is about twice what a track through noise has.
const clearQuality = 0.3

func (r motionRun) status(sec float64) Status {
	perMin, steps := r.Track.RatePerMin.At(sec), r.StepRatePerMin.At(sec)
	if math.IsNaN(perMin) {
		return Status{"No pulse rate here", figure.Muted}
	}
	status := Status{fmt.Sprintf("Pulse %.0f /min", perMin), figure.Good}
	if r.Track.Quality.At(sec) < clearQuality {
		status = Status{status.Text + ", uncertain", figure.Caution}
	}
	if steps > 0 {
		status.Text += fmt.Sprintf(" · steps %.0f /min", steps)
	}
	return status
}

func (r motionRun) explain(sec float64) Explanation {
	rates := r.Track.RatePerMin
	if math.IsNaN(rates.At(sec)) {
		return Explanation{TimeSec: sec, Sentence: "There is no pulse rate here: no full window ends at this time, or its PPG is flat, or samples are missing."}
	}
	row := int(math.Floor((sec-rates.StartSec)*rates.RateHz + 0.5))
	perMin, steps, quality := rates.Samples[row], r.StepRatePerMin.Samples[row], r.Track.Quality.Samples[row]
	spectrum := figure.Series{Name: "PPG, with the reference fitted out", Hue: figure.Teal, Y: r.Track.Spectra[row]}
	for bin := range spectrum.Y {
		spectrum.X = append(spectrum.X, float64(r.Track.FirstPerMin+bin))
	}
	e := Explanation{
		TimeSec: rates.Time(row), FromSec: rates.Time(row) - r.params.Track.WindowSec, ToSec: rates.Time(row),
		Sentence: fmt.Sprintf("The likeliest path through the spectra of this window and those around it is at %.1f /min.", perMin),
		Chart: &figure.Chart{X: figure.Axis{Label: "/min"}, Y: figure.Axis{Label: "power over its mean"}, Series: []figure.Series{
			spectrum, {Style: figure.Rules, Hue: figure.Good, X: []float64{perMin}, Labels: []string{"pulse"}},
		}},
		Tests: []Test{
			{fmt.Sprintf("%.0f %% of the spectrum lies at that rate; a clear pulse has %.0f %% or more", 100*quality, 100*clearQuality), verdict(quality >= clearQuality)},
			{"The motion is steady, so that the gate stays open (equation 3.16)", verdict(steps > 0)},
		},
	}
	if steps > 0 {
		notchPerMin := 60 * adaptive.HarmonicLMS{Mu: r.params.Mu}.NotchWidthHz(motion.RateHz) // equation 3.22
		nearest := max(1, min(math.Round(2*perMin/steps), float64(r.params.Harmonics))) * steps / 2
		e.Chart.Series = append(e.Chart.Series, figure.Series{Style: figure.Rules, Hue: figure.Orange, X: []float64{steps}, Labels: []string{"steps"}})
		e.Tests = append(e.Tests, Test{
			fmt.Sprintf("The pulse is clear of the canceller's nearest notch, %.1f ± %.1f /min, so the beats keep their shape", nearest, notchPerMin/2),
			verdict(math.Abs(perMin-nearest) > notchPerMin/2),
		})
	}
	return e
}

func (r motionRun) charts() []Chart {
	return []Chart{{
		ID: "intervals", Title: "Intervals against the ECG", Make: r.intervalsChart,
		Caption: "ΔIBI of equation 3.26 for each beat, before and after the artefact was reduced.",
	}}
}

func (r motionRun) intervalsChart(context.Context, float64) (figure.Chart, error) {
	if len(r.RPeaksSec) == 0 {
		return figure.Chart{}, errors.New("there is no ECG with R-peaks to compare with")
	}
	chart := figure.Chart{X: figure.Axis{Label: "R–R interval (s)"}, Y: figure.Axis{Label: "ΔIBI (ms)"}}
	add := func(name string, style figure.Style, hue figure.Hue, beats *motion.Beats) {
		timed := slices.DeleteFunc(slices.Clone(beats.All), func(b motion.Beat) bool { return math.IsNaN(b.ErrorSec()) })
		chart.Series = append(chart.Series, figure.Series{Name: name, Style: style, Hue: hue, X: table.Of("", timed, beatRR).Numbers, Y: table.Of("", timed, beatErrorMS).Numbers})
	}
	add("before", figure.Crosses, figure.Blue, r.Before)
	add("after", figure.Discs, figure.Teal, r.After)
	return chart, nil
}
