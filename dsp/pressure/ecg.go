package pressure

import (
	"sort"

	"github.com/roscope/roscope/dsp/internal/qrs"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// The lead is searched in windows of ecgHopSec, with ecgMarginSec more to each side.
const ecgHopSec, ecgMarginSec = 8, 2

// An ecg is a lead whose QRS complexes are searched when they are first asked for.
type ecg struct {
	lead     signal.Channel
	searcher qrs.Searcher
	// windows has the times of the complexes in each window so far, or none if they are not clear.
	windows map[int][]float64
}

func newECG(lead signal.Channel) *ecg { return &ecg{lead: lead, windows: map[int][]float64{}} }

// complexesAround returns the times of the complexes within some seconds of a time, or none.
func (e *ecg) complexesAround(sec float64) []float64 {
	const slowestHz = 50
	if e.lead.RateHz < slowestHz || sec < e.lead.StartSec || sec > e.lead.EndSec() {
		return nil
	}
	k := int((sec - e.lead.StartSec) / ecgHopSec)
	timesSec, isKnown := e.windows[k]
	if !isKnown {
		fromSec := e.lead.StartSec + float64(k)*ecgHopSec
		timesSec = e.search(onGrid(e.lead.Slice(fromSec-ecgMarginSec, fromSec+ecgHopSec+ecgMarginSec)))
		e.windows[k] = timesSec
	}
	return timesSec
}

// search takes a window at gridHz, which is also the rate that package qrs needs.
func (e *ecg) search(window signal.Channel) (timesSec []float64) {
	lead, err := qrs.NewLead(window.Samples)
	if err != nil {
		return nil
	}
	if rhythm := e.searcher.Search(lead, 0, len(window.Samples)); rhythm.Clear() {
		for _, at := range rhythm.At {
			timesSec = append(timesSec, window.Time(at))
		}
	}
	return timesSec
}

// says is −1 if the waves around wave i of a series each come the same time after a QRS complex, as beats do. It is 1 if
// there are clear complexes and the waves keep a time of their own, and 0 if there are none.
func (e *ecg) says(l *line, run []timedWave, i int) float64 {
	// The longest delay allows for the pulse's travel and a monitor's filters.
	const reach, fewest, longestDelaySec = 4, 3, 0.7
	complexesSec := e.complexesAround(l.Time(run[i].anchor))
	if len(complexesSec) == 0 {
		return 0
	}
	var store [2*reach + 1]float64
	wavesSec := store[:0]
	for _, c := range series.Around(run, i, reach) {
		if sec := l.Time(c.anchor); complexesSec[0]+longestDelaySec < sec && sec < complexesSec[len(complexesSec)-1] {
			wavesSec = append(wavesSec, sec)
		}
	}
	if len(wavesSec) < fewest {
		return 0
	}
	// Each wave's own delay is tried on the others.
	most := 1
	for _, sec := range wavesSec {
		for k := sort.SearchFloat64s(complexesSec, sec-longestDelaySec); complexesSec[k] < sec && most < len(wavesSec); k++ {
			most = max(most, countFollowing(wavesSec, complexesSec, sec-complexesSec[k]))
		}
	}
	return ramp(float64(most-1)/float64(len(wavesSec)-1), 0.9, 0.3)
}

// countFollowing returns how many of the waves come about a delay after a complex.
func countFollowing(wavesSec, complexesSec []float64, delaySec float64) (n int) {
	const slackSec = 0.025
	for _, sec := range wavesSec {
		k := sort.SearchFloat64s(complexesSec, sec-delaySec-slackSec)
		if k < len(complexesSec) && complexesSec[k] <= sec-delaySec+slackSec {
			n++
		}
	}
	return n
}
