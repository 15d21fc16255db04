package plausible

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// fastestHz is above sound recordings, and far above any signal of the body.
	fastestHz = 200e3
	// slowestWaveHz is the least rate that can show a pulse at all.
	slowestWaveHz = 4
)

var (
	waveWords = heading.Set(`ecg ekg ppg pleth bvp abp tti eeg wave waveform`)
	// trendWords mark a monitor's numbers, as in ECG_HR or ABP_SYS.
	trendWords = heading.Set(`hr rate pr bpm sys systolic dia diastolic mean map s d m sat spo pi index perf rel quality sqi
		status st qt qtc vpc cnt count amplitude avg min max sbp dbp mbp rr ibi hrv pulse trend power`)
)

// rateChecker doubts each rate once.
type rateChecker struct {
	doubted map[float64]bool
	// searched counts the channels that were searched for a rhythm, which takes time.
	searched int
}

func (k *rateChecker) check(c signal.Channel) []string {
	const advice = "; check the unit of the time, or give the rate"
	switch {
	case k.doubted[c.RateHz]:
	case c.RateHz > fastestHz:
		k.doubted[c.RateHz] = true
		return []string{fmt.Sprintf("a rate of %.6g Hz is too high to be likely"+advice, c.RateHz)}
	case c.RateHz < slowestWaveHz && k.isWaveform(c):
		k.doubted[c.RateHz] = true
		return []string{fmt.Sprintf("it seems to be a waveform, and a rate of %.6g Hz is too low for one"+advice, c.RateHz)}
	}
	return nil
}

func (k *rateChecker) isWaveform(c signal.Channel) bool {
	const leastSamples, mostSearched, slowestBreathingHz = 200, 32, 1
	if len(c.Samples) < leastSamples {
		return false
	}
	words := heading.Words(c.Name)
	has := func(set map[string]bool) bool {
		return slices.ContainsFunc(words, func(w string) bool { return set[w] })
	}
	if has(trendWords) {
		return false
	}
	if has(waveWords) {
		return true
	}
	k.searched++
	return c.RateHz <= slowestBreathingHz && k.searched <= mostSearched && hasRhythm(c.Samples)
}

// hasRhythm reports whether the first samples rise and fall regularly, over 20
// samples or more: their autocorrelation turns clearly negative and comes back high.
func hasRhythm(samples []float64) bool {
	const mostSamples, leastPeriod, leastCycles, trough, peak = 3000, 20, 5, -0.2, 0.7
	x := slices.Clone(samples[:min(len(samples), mostSamples)])
	floats.AddConst(-floats.Sum(x)/float64(len(x)), x)
	power, turned := floats.Dot(x, x), false
	for lag := 1; lag < len(x)/leastCycles; lag++ {
		correlation := floats.Dot(x[lag:], x[:len(x)-lag]) / power
		if turned && correlation > peak {
			return lag >= leastPeriod
		}
		turned = turned || correlation < trough
	}
	return false
}
