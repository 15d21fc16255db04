package motion

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/motion"
)

// clearQuality is the quality from which a pulse is clear: about twice what a track through noise has.
const clearQuality = 0.3

func (a analysis) status(sec float64) method.Status {
	pulsePerMin := a.Track.RatePerMin.At(sec)
	if math.IsNaN(pulsePerMin) {
		return method.Status{Text: "No pulse rate here", Hue: figure.Muted}
	}
	status := method.Status{Text: fmt.Sprintf("Pulse %.0f /min", pulsePerMin), Hue: figure.Good}
	if a.Track.Quality.At(sec) < clearQuality {
		status.Text += ", uncertain"
		status.Hue = figure.Caution
	}
	if stepsPerMin := a.StepRatePerMin.At(sec); stepsPerMin > 0 {
		status.Text += fmt.Sprintf(" · steps %.0f /min", stepsPerMin)
	}
	return status
}

func (a analysis) explain(sec float64) method.Explanation {
	rates := a.Track.RatePerMin
	if math.IsNaN(rates.At(sec)) {
		return method.Explanation{
			TimeSec: sec,
			Sentence: "There is no pulse rate here: " +
				"no full window ends at this time, or its PPG is flat, or samples are missing.",
		}
	}
	row := int(math.Floor((sec-rates.StartSec)*rates.RateHz + 0.5))
	chart := a.spectrumChart(row)
	return method.Explanation{
		TimeSec: rates.Time(row),
		FromSec: rates.Time(row) - a.params.Track.WindowSec,
		ToSec:   rates.Time(row),
		Sentence: fmt.Sprintf("The likeliest path through the spectra of this window and those around it is at %.1f /min.",
			rates.Samples[row]),
		Chart: &chart,
		Tests: a.tests(row),
	}
}

// tests says how far a row of the track can be trusted.
func (a analysis) tests(row int) []method.Test {
	quality := a.Track.Quality.Samples[row]
	stepsPerMin := a.StepRatePerMin.Samples[row]
	tests := []method.Test{
		{
			Text: fmt.Sprintf("%.0f %% of the spectrum lies at that rate; a clear pulse has %.0f %% or more",
				100*quality, 100*clearQuality),
			Verdict: method.PassedIf(quality >= clearQuality),
		},
		{Text: "The motion is steady, so that the gate stays open (equation 3.16)", Verdict: method.PassedIf(stepsPerMin > 0)},
	}
	if stepsPerMin > 0 {
		tests = append(tests, a.notchTest(a.Track.RatePerMin.Samples[row], stepsPerMin))
	}
	return tests
}

// notchTest passes if the pulse is outside the canceller's notches, which lie at the multiples of half the step rate.
func (a analysis) notchTest(pulsePerMin, stepsPerMin float64) method.Test {
	widthPerMin := 60 * adaptive.HarmonicLMS{Mu: a.params.Mu}.NotchWidthHz(motion.RateHz) // equation 3.22
	nearestHarmonic := max(1, min(math.Round(2*pulsePerMin/stepsPerMin), float64(a.params.Harmonics)))
	notchPerMin := nearestHarmonic * stepsPerMin / 2
	return method.Test{
		Text: fmt.Sprintf("The pulse is clear of the canceller's nearest notch, %.1f ± %.1f /min, so the beats keep their shape",
			notchPerMin, widthPerMin/2),
		Verdict: method.PassedIf(math.Abs(pulsePerMin-notchPerMin) > widthPerMin/2),
	}
}
