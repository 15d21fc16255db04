package pressure

import (
	"iter"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// runsOf yields the bounds of each run of equal items.
func runsOf[T comparable](items []T) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from := 0; from < len(items); {
			to := from + 1
			for to < len(items) && items[to] == items[from] {
				to++
			}
			if !yield(from, to) {
				return
			}
			from = to
		}
	}
}

// A stretch is the samples from one up to but excluding another.
type stretch struct{ from, to int }

// episodes returns the faults with their margins, joined where they lie close. Whoever works
// on a line turns the tap several times, and what shows in between is not to be trusted.
func (f faults) episodes(p Params) (all []stretch) {
	var onlyNoise bool // of the last episode
	for from, to := range runsOf(f.reasons) {
		r := f.reasons[from]
		if r == sound {
			continue
		}
		margin := samples(p.MarginSec)
		if r == noise {
			margin /= 2 // it has no hand on the tap before and after it
		}
		next := stretch{max(0, from-margin), min(to+margin, len(f.reasons))}
		join := samples(p.JoinSec)
		if r == noise && onlyNoise {
			join = min(join, gridHz) // movement leaves the line sound between its bursts
		}
		if last := len(all) - 1; last >= 0 && next.from-all[last].to <= join {
			all[last] = stretch{min(all[last].from, next.from), max(all[last].to, next.to)}
			onlyNoise = onlyNoise && r == noise
		} else {
			all = append(all, next)
			onlyNoise = r == noise
		}
	}
	return all
}

// chiefReason returns the fault that takes up most of a stretch. Noise goes with every other
// fault, and so is the reason only by itself.
func (f faults) chiefReason(s stretch) reason {
	var counts [noSignal]int
	for _, r := range f.reasons[s.from:s.to] {
		counts[r]++
	}
	counts[sound], counts[noise] = 0, 0
	if most := slices.Max(counts[:]); most > 0 {
		return reason(slices.Index(counts[:], most))
	}
	return noise
}

// leftOut returns why each sample is left out: for a gap, an exclude event, or an episode of faults that no keep
// event overrules. A keep with a duration keeps that time, and one without the whole episode in which it lies.
func (f faults) leftOut(p Params, events []signal.Event) []reason {
	reasons := make([]reason, len(f.reasons))
	var episodes []stretch
	if p.FindFaults {
		episodes = f.episodes(p)
	}
	for _, s := range episodes {
		fill(reasons, s.from, s.to, f.chiefReason(s))
	}
	for _, e := range events {
		if !e.Is(signal.LabelKeep) {
			continue
		}
		kept := f.stretchOf(e)
		holds := func(s stretch) bool { return s.from <= kept.from && kept.from < s.to }
		if i := slices.IndexFunc(episodes, holds); i >= 0 && e.DurationSec == 0 {
			kept = episodes[i]
		}
		fill(reasons, kept.from, kept.to, sound)
	}
	for i, v := range f.Samples {
		if math.IsNaN(v) {
			reasons[i] = noSignal
		}
	}
	for _, e := range events {
		if s := f.stretchOf(e); e.Is(signal.LabelExclude) {
			fill(reasons, s.from, s.to, excluded)
		}
	}
	return reasons
}

func (l *line) stretchOf(e signal.Event) stretch {
	return stretch{l.nearest(e.TimeSec), l.nearest(e.TimeSec + e.DurationSec)}
}

// A usableLine is a line with what is left out of it.
type usableLine struct {
	*line
	// read is the signal that pressures are read from.
	read    signal.Channel
	reasons []reason
}

// isSound reports whether the line reaches from one time to another, with nothing left out.
func (u usableLine) isSound(fromSec, toSec float64) bool {
	from, to := u.nearest(fromSec), u.nearest(toSec)
	return from >= 0 && from < to && toSec <= u.EndSec()+0.5/gridHz && slices.Max(u.reasons[from:to]) == sound
}

func (u usableLine) result() Line {
	result := Line{Signal: u.read}
	for from, to := range runsOf(u.reasons) {
		if r := u.reasons[from]; r != sound {
			out := LeftOut{StartSec: u.Time(from), EndSec: u.Time(to), Reason: reasonNames[r], IsFault: r.isFault()}
			result.LeftOut = append(result.LeftOut, out)
		}
	}
	return result
}
