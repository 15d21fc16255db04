package motion

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/motion"
)

// rowAt returns the row of the track that is nearest to a time, and its verdict. Outside the track that is NoRate.
func (a analysis) rowAt(sec float64) (int, motion.Verdict) {
	rates := a.Track.RatePerMin
	row := math.Floor((sec-rates.StartSec)*rates.RateHz + 0.5)
	if !(row >= 0 && row < float64(len(rates.Samples))) {
		return 0, motion.NoRate
	}
	return int(row), a.Track.Verdicts[int(row)]
}

func (a analysis) status(sec float64) method.Status {
	perMin := a.Track.RatePerMin.At(sec)
	status := method.Status{Hue: figure.Caution}
	switch _, verdict := a.rowAt(sec); verdict {
	case motion.NoRate:
		return method.Status{Text: "No pulse rate here", Hue: figure.Muted}
	case motion.UnderCompressions:
		return method.Status{Text: "Cannot tell: chest compressions", Hue: figure.Caution}
	case motion.AtMotion:
		status.Text = fmt.Sprintf("Cannot tell %.0f /min from the motion", perMin)
	case motion.LikeNoise:
		status.Text = fmt.Sprintf("Cannot tell %.0f /min from noise", perMin)
	case motion.Unchecked:
		status.Text = fmt.Sprintf("Pulse or motion: %.0f /min", perMin)
	case motion.Clear:
		status = method.Status{Text: fmt.Sprintf("Pulse %.0f /min", perMin), Hue: figure.Good}
	}
	if stepsPerMin := a.StepRatePerMin.At(sec); stepsPerMin > 0 {
		status.Text += fmt.Sprintf(" · steps %.0f /min", stepsPerMin)
	}
	return status
}

func (a analysis) explain(sec float64) method.Explanation {
	rates := a.Track.RatePerMin
	row, verdict := a.rowAt(sec)
	if verdict == motion.UnderCompressions {
		return method.Explanation{
			TimeSec: sec,
			Sentence: "There are chest compressions here. This method would take what is left of them for a pulse, " +
				"so it gives no rate. For CPR there is pulse-robust.",
		}
	}
	if verdict == motion.NoRate {
		return method.Explanation{
			TimeSec: sec,
			Sentence: "There is no pulse rate here: " +
				"no full window ends at this time, or its PPG is flat, or samples are missing.",
		}
	}
	chart := a.spectrumChart(row)
	return method.Explanation{
		TimeSec: rates.Time(row),
		FromSec: rates.Time(row) - a.params.Track.WindowSec,
		ToSec:   rates.Time(row),
		Sentence: fmt.Sprintf("%s. The likeliest path through the spectra of this window and those around it is at %.1f /min.",
			a.status(sec).Text, rates.Samples[row]),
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
				100*quality, 100*motion.ClearQuality),
			Verdict: method.PassedIf(quality >= motion.ClearQuality),
		},
		a.rhythmTest(row),
		{Text: "The motion is steady, so that the gate stays open (equation 3.16)", Verdict: method.PassedIf(stepsPerMin > 0)},
	}
	if stepsPerMin > 0 {
		tests = append(tests, a.notchTest(a.Track.RatePerMin.Samples[row], stepsPerMin))
	}
	return tests
}

// rhythmTest says whether the rate can be told from the motion and from noise, and names what it fails on.
func (a analysis) rhythmTest(row int) method.Test {
	verdict := a.Track.Verdicts[row]
	text := "The rate stands out from those beside it for half a minute, and is not the motion's"
	if verdict == motion.AtMotion {
		text = fmt.Sprintf("The rate is no multiple of half the reference's own, %.0f /min", a.Track.MotionPerMin.Samples[row])
	}
	if verdict == motion.Unchecked {
		text = "A motion reference tells the rate from that of steps or compressions"
	}
	return method.Test{Text: text, Verdict: method.PassedIf(verdict == motion.Clear)}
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
