package score

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// The paper's authors read the pulse rate by eye, from the ABP's spectrogram and
// from the ABP itself in the pauses (section II-F3). Here the compressions are
// fitted and taken out of each window, and the pulse is the peak that remains.
// A pulse at the compression rate goes out with them, so the nearest pause
// decides where no peak remains.
const (
	abpRateHz    = 25 // to which the ABP is brought
	abpWindowSec = 10 // in which one rate is read
	abpMarginSec = 10 // on either side of it, for fitting the compressions
	// A pause counts if it lasts minPauseSec and lies within pauseReachSec.
	minPauseSec   = 2.5
	pauseReachSec = 10
)

// abpTrack is the ABP's pulse rate, worked out for each second when it is first asked for.
type abpTrack struct {
	abp          signal.Channel
	compressions []compression.Compression
	perMin       map[float64]float64 // by whole second
}

// use sets the ABP and its compressions. The rates worked out so far are kept if both are the
// same as before.
func (t *abpTrack) use(abp signal.Channel, compressions []compression.Compression) {
	if t.perMin == nil || method.Identify(abp) != method.Identify(t.abp) || !slices.Equal(compressions, t.compressions) {
		*t = abpTrack{abp: abp, compressions: compressions, perMin: map[float64]float64{}}
	}
}

// at returns the pulse rate around a time: 0 if the ABP shows no pulse, and NaN
// if it is missing or flat.
func (t *abpTrack) at(sec float64) float64 {
	sec = math.Floor(sec + 0.5)
	perMin, known := t.perMin[sec]
	if known {
		return perMin
	}
	// The window is moved inwards at the ends of the recording.
	fromSec := max(t.abp.StartSec, min(sec-abpWindowSec/2, t.abp.EndSec()-abpWindowSec))
	perMin = math.NaN()
	if !math.IsNaN(t.abp.At(sec)) {
		perMin = t.rateIn(Span{FromSec: fromSec, ToSec: fromSec + abpWindowSec}, abpMarginSec, t.compressionsNear(sec))
	}
	if pause, found := nearestPause(t.compressionsNear(sec), sec); perMin == 0 && found {
		if inPause := t.rateIn(pause, 0, nil); inPause > 0 {
			perMin = inPause
		}
	}
	t.perMin[sec] = perMin
	return perMin
}

// rateIn returns the pulse rate in a span. The compressions are fitted over a
// margin on either side as well, so that a pulse near their rate is spared.
func (t *abpTrack) rateIn(s Span, marginSec float64, compressions []compression.Compression) float64 {
	wide := t.window(Span{FromSec: s.FromSec - marginSec, ToSec: s.ToSec + marginSec})
	from, to := wide.Index(s.FromSec), wide.Index(s.ToSec)
	return pulseRate(wide.Samples[from:to], withoutCompressions(wide, compressions)[from:to])
}

// compressionsNear returns the compressions around a time, each ending half a period after
// its deepest point, as it does in the ABP.
func (t *abpTrack) compressionsNear(sec float64) []compression.Compression {
	index := func(sec float64) int {
		return sort.Search(len(t.compressions), func(i int) bool { return t.compressions[i].TimeSec >= sec })
	}
	const reachSec = abpWindowSec + max(abpMarginSec, pauseReachSec) + 1
	near := slices.Clone(t.compressions[index(sec-reachSec):index(sec+reachSec)])
	for i, c := range near {
		near[i].EndSec = c.TimeSec + 30/c.RatePerMin
	}
	return near
}

// nearestPause returns the pause between compressions that is nearest to sec, and reports
// whether one counts.
func nearestPause(compressions []compression.Compression, sec float64) (nearest Span, found bool) {
	const settleSec = 0.4 // from a compression's deepest point until it no longer shows
	leastSec := float64(pauseReachSec)
	for i := 1; i < len(compressions); i++ {
		pause := Span{FromSec: compressions[i-1].TimeSec + settleSec, ToSec: compressions[i].TimeSec - settleSec}
		awaySec := max(pause.FromSec-sec, sec-pause.ToSec)
		if pause.ToSec-pause.FromSec >= minPauseSec && awaySec <= leastSec {
			nearest, found = pause, true
			leastSec = awaySec
		}
	}
	return nearest, found
}

// window returns a span of the ABP at abpRateHz, each sample the mean of those it stands for.
func (t *abpTrack) window(s Span) signal.Channel {
	w := signal.Channel{
		RateHz:   abpRateHz,
		StartSec: s.FromSec + 0.5/abpRateHz,
		Samples:  make([]float64, int((s.ToSec-s.FromSec)*abpRateHz+1e-6)),
	}
	for i := range w.Samples {
		w.Samples[i] = t.abp.At(w.Time(i))
		if part := t.abp.Slice(w.Time(i)-0.5/abpRateHz, w.Time(i)+0.5/abpRateHz).Samples; len(part) > 0 {
			w.Samples[i] = floats.Sum(part) / float64(len(part))
		}
	}
	return w
}
