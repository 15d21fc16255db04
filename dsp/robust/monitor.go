package robust

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/qrs"
	"github.com/roscope/roscope/dsp/signal"
)

// A monitor's RESP and ECG show compressions, but in no known size, and they show the
// heartbeat too. So a rhythm in them counts only once it has been even for some seconds,
// and is not the heart's. Its amplitude then parts compressions from pauses for a while.
const (
	// A rhythm is even if, over evenSec, its least amplitude and rate are these shares of the greatest.
	evenSec, evenAmplitude, evenRate = 4, 0.5, 0.82
	slowestCompressionPerMin         = 55
	// A rhythm that is in more doubt must stay even for this much longer.
	doubtSec = 3
	// Its amplitude holds for this long, which in RESP outlasts a pause for breaths or a rhythm check.
	respirationHoldSec, ecgHoldSec = 30, 10
	// Strokes below this share of it are no compressions.
	leastStrokeShare = 0.3
	// A rhythm is the heart's if its phase at the last heartSec of clear complexes has a mean of this length.
	heartSec, heartInStep = 6, 0.7

	// In RESP a rhythm is large or faint from these shares of the greatest swing, which fades in swingFadeSec.
	largeShare, faintShare, swingFadeSec = 0.35, 0.05, 120
	// A slower rhythm in RESP may be a harmonic of breathing.
	breathHarmonicsPerMin = 80
	// The heartbeat in RESP does not grow to this many times the quietest of the last minutes.
	mostHeartGrowth = 5
	// In the ECG a rhythm must hold this share of the power, and be less sharp than smoothBelow.
	leastECGShare, smoothBelow = 0.3, 0.9
)

// A watcher looks for compressions in a monitor's RESP, or in one ECG lead.
type watcher struct {
	*follower
	// lead is nil for RESP.
	lead *lead
	// levels has the amplitude of the compressions in each second of the grid, 0 where none are known.
	levels []float64
	// alive says that the signal has varied within deadSec.
	alive []bool

	// Each of the last seconds has its mean amplitude, its rate and the power of the whole band.
	amplitudes, ratesPerMin, powers [evenSec]float64
	swing, quietest                 float64
	// evenFor counts the seconds in a row in which the rhythm was even.
	evenFor int
}

// A heartView is what the leads say of a watcher's rhythm in one second.
type heartView struct {
	// clear and sharp say that such complexes keep step with it, and apart that clear ones do not.
	alive, clear, sharp, apart bool
}

// watch fills in the levels, each from the seconds before it.
func (w *watcher) watch(g grid, leads []*lead) {
	w.levels, w.alive = make([]float64, g.seconds()), make([]bool, g.seconds())
	w.quietest = math.Inf(1)
	until, lastChange := 0, -deadSec
	for second := 1; second < g.seconds(); second++ {
		if varies(w.raw[(second-1)*RateHz : second*RateHz]) {
			lastChange = second
		}
		w.alive[second] = second-lastChange < deadSec
		amplitude := w.measure(second)
		if second < until {
			w.levels[second] = w.levels[second-1]
		}
		if w.evenFor == 0 {
			continue
		}
		switch view := w.viewHeart(second, leads); {
		case w.lead == nil && w.inRespiration(amplitude, w.levels[second], view):
			w.levels[second], until = amplitude, second+respirationHoldSec
		case w.lead != nil && w.inECG(amplitude, second, view):
			w.levels[second], until = amplitude, second+ecgHoldSec
		case w.lead != nil && view.clear && amplitude < w.levels[second]/2: // only the heart is left
			w.levels[second], until = 0, 0
		}
	}
}

// measure takes in the second that ends at a whole second, and returns the mean amplitude of the last ones.
func (w *watcher) measure(second int) float64 {
	var (
		amplitude float64
		advance   complex128
	)
	to := second * RateHz
	for n := to - RateHz + 1; n <= to; n++ {
		amplitude += math.Sqrt(squared(w.analytic[n])) / RateHz
		advance += w.analytic[n] * cmplx.Conj(w.analytic[n-1])
	}
	i, passed := second%evenSec, w.passed[to-RateHz:to]
	w.amplitudes[i], w.ratesPerMin[i] = amplitude, turnsPerMin(advance)
	if w.powers[i] = floats.Dot(passed, passed) / RateHz; !(amplitude+w.powers[i] < math.MaxFloat64) {
		w.amplitudes[i], w.ratesPerMin[i], w.powers[i] = 0, 0, 0
	}
	recent := w.raw[max(0, to-evenSec*RateHz):to]
	w.swing *= 1 - 1.0/swingFadeSec
	if half := (floats.Max(recent) - floats.Min(recent)) / 2; half > w.swing && half < math.MaxFloat64 {
		w.swing = half
	}
	mean, least := floats.Sum(w.amplitudes[:])/evenSec, floats.Min(w.amplitudes[:])
	if least > 0 {
		w.quietest = min(w.quietest*(1+1.0/swingFadeSec), mean)
	}
	slowest, fastest := floats.Min(w.ratesPerMin[:]), floats.Max(w.ratesPerMin[:])
	even := least > evenAmplitude*floats.Max(w.amplitudes[:]) && slowest > evenRate*fastest
	if w.evenFor++; !even || slowest <= slowestCompressionPerMin || fastest >= fastestPerMin {
		w.evenFor = 0
	}
	return mean
}

func (w *watcher) viewHeart(second int, leads []*lead) (view heartView) {
	for _, l := range leads {
		view.alive = view.alive || l.alive[second]
		switch r := l.plain[second]; {
		case !r.Clear():
		case w.keepsStep(r.At):
			view.clear = true
			view.sharp = view.sharp || r.Sharp()
		default:
			view.apart = true
		}
	}
	return view
}

func (w *watcher) keepsStep(complexes []int) bool {
	var (
		sum   complex128
		count float64
	)
	for _, at := range complexes {
		if z := w.analytic[at/fine]; squared(z) > 0 && at > complexes[len(complexes)-1]-heartSec*qrs.RateHz {
			sum += scaled(z, 1/math.Sqrt(squared(z)))
			count++
		}
	}
	return cmplx.Abs(sum) > heartInStep*count
}

// inRespiration reports whether an even rhythm in RESP is compressions. Level is that of the last ones, or 0.
func (w *watcher) inRespiration(amplitude, level float64, view heartView) bool {
	large, lasting := amplitude > largeShare*w.swing, w.evenFor > doubtSec
	slow := floats.Min(w.ratesPerMin[:]) < breathHarmonicsPerMin
	switch {
	case view.sharp: // the heartbeat, unless compressions happen to have its rate
		return large && (amplitude > mostHeartGrowth*w.quietest || level > 0 && amplitude > level/2)
	case large:
		return level > 0 || lasting || !slow
	}
	return amplitude > faintShare*w.swing && lasting && !slow && view.alive && !view.clear
}

// inECG reports whether an even rhythm in an ECG lead is compressions.
func (w *watcher) inECG(amplitude float64, second int, view heartView) bool {
	own := w.lead.plain[second]
	strong := amplitude*amplitude/2 > leastECGShare*floats.Sum(w.powers[:])/evenSec
	smooth := own.Sharpness < smoothBelow || own.Clear()
	lasting := !view.apart || w.evenFor > doubtSec || w.levels[second] > 0
	return !view.clear && strong && smooth && lasting
}

// fillFromMonitor gives the samples that no reference has a signal for to RESP, or else to a lead that shows compressions.
func (r *rhythm) fillFromMonitor(g grid, s Signals, leads []*lead) error {
	if !r.hasUnwatched() {
		return nil
	}
	watchers, err := newWatchers(g, s, leads)
	if err != nil {
		return err
	}
	var current *watcher
	for second := range g.seconds() {
		current = chooseWatcher(watchers, current, second)
		for n := second * RateHz; n < min((second+1)*RateHz, g.length) && current != nil; n++ {
			if r.from[n] != nil || math.IsNaN(r.strength[n]) {
				continue
			}
			if r.from[n] = current.follower; current.levels[second] > 0 {
				r.trusted[n] = true
				r.setStroke(n, current.analytic[n], leastStrokeShare*current.levels[second])
			}
		}
	}
	return nil
}

// newWatchers returns a watcher for each RESP, and then for each lead, that has watched the whole recording.
func newWatchers(g grid, s Signals, leads []*lead) (watchers []*watcher, err error) {
	add := func(kind compression.Kind, c signal.Channel, l *lead) {
		source, sourceErr := newSource(g, kind, c)
		if err = cmp.Or(err, sourceErr); err == nil {
			w := &watcher{follower: &follower{source: source, onMonitor: true}, lead: l}
			w.watch(g, leads)
			watchers = append(watchers, w)
		}
	}
	for _, c := range s.Respiration {
		add(compression.Impedance, c, nil)
	}
	for _, l := range leads {
		if !s.NoCompressionsFromECG {
			add(compression.None, l.channel, l)
		}
	}
	return watchers, err
}

// hasUnwatched reports whether any sample but the first, in which no change can show, lacks a source.
func (r *rhythm) hasUnwatched() bool { return len(r.from) > 1 && slices.Contains(r.from[1:], nil) }

// chooseWatcher returns the first watcher that knows of compressions, or else a RESP that has a
// signal, or nil. A lead keeps its place against other leads, because each has a phase of its own.
func chooseWatcher(watchers []*watcher, last *watcher, second int) *watcher {
	var quiet *watcher
	for _, w := range watchers {
		switch {
		case w.lead != nil && last != nil && last.levels[second] > 0:
			return last
		case w.levels[second] > 0:
			return w
		case w.lead == nil && w.alive[second] && quiet == nil:
			quiet = w
		}
	}
	return quiet
}

// fromECG reports whether any compressions between two samples were taken from the ECG.
func (r *rhythm) fromECG(from, to int) bool {
	sources := r.from[max(0, from):min(to, len(r.from))]
	return slices.ContainsFunc(sources, func(f *follower) bool { return f != nil && f.kind == compression.None })
}

func turnsPerMin(advance complex128) float64 {
	return cmplx.Phase(advance) / (2 * math.Pi) * RateHz * 60
}
