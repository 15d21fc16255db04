package simulate

import "math"

// A span is the time from fromSec up to toSec.
type span struct{ fromSec, toSec float64 }

func (s span) lengthSec() float64 { return s.toSec - s.fromSec }

// progress is 0 at the start of the span and 1 at its end.
func (s span) progress(sec float64) float64 { return (sec - s.fromSec) / s.lengthSec() }

func (s span) bounds() span { return s }

type timed interface{ bounds() span }

// A playlist steps through things that happen in order of time.
type playlist[T timed] struct {
	items       []T
	first, next int
	changeSec   float64
}

func newPlaylist[T timed](items []T) playlist[T] {
	return playlist[T]{items: items, changeSec: math.Inf(-1)}
}

// at returns the items under way at sec, or at the latest time asked for if
// that is later. An item that is over stays until those before it are over too.
func (p *playlist[T]) at(sec float64) []T {
	if sec >= p.changeSec {
		p.advance(sec)
	}
	return p.items[p.first:p.next]
}

func (p *playlist[T]) advance(sec float64) {
	for p.next < len(p.items) && p.items[p.next].bounds().fromSec <= sec {
		p.next++
	}
	for p.first < p.next && p.items[p.first].bounds().toSec <= sec {
		p.first++
	}
	p.changeSec = math.Inf(1)
	if p.next < len(p.items) {
		p.changeSec = p.items[p.next].bounds().fromSec
	}
	if p.first < p.next {
		p.changeSec = min(p.changeSec, p.items[p.first].bounds().toSec)
	}
}
