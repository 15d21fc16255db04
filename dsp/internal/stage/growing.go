package stage

import (
	"context"
	"iter"
	"sync"
	"sync/atomic"

	"github.com/roscope/roscope/dsp/internal/kernel"
)

// Readers are woken after this many more samples.
const announceLen = 4096

// Growing is a signal that one goroutine fills while others read what is there,
// so that a stage that must go in order does not leave the other cores idle.
type Growing struct {
	Samples []float64
	ready   atomic.Int64
	grown   sync.Cond
}

// NewGrowing returns a signal of n samples, of which none is ready.
func NewGrowing(n int) *Growing {
	return &Growing{Samples: kernel.Make[float64](n), grown: sync.Cond{L: new(sync.Mutex)}}
}

// Fill stores the blocks. If it is cancelled, the rest stays 0 and no reader waits for it.
func (g *Growing) Fill(ctx context.Context, blocks iter.Seq[[]float64]) error {
	defer g.announce(len(g.Samples))
	n := 0
	for block := range blocks {
		if n += copy(g.Samples[n:], block); n >= int(g.ready.Load())+announceLen {
			if g.announce(n); ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	return nil
}

func (g *Growing) announce(n int) {
	g.grown.L.Lock()
	defer g.grown.L.Unlock()
	g.ready.Store(int64(n))
	g.grown.Broadcast()
}

// Await returns once the first n samples, or all that there are, may be read.
func (g *Growing) Await(n int) {
	if n = min(n, len(g.Samples)); int(g.ready.Load()) >= n {
		return
	}
	g.grown.L.Lock()
	defer g.grown.L.Unlock()
	for int(g.ready.Load()) < n {
		g.grown.Wait()
	}
}
