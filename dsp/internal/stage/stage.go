// Package stage has what the methods share to be quick: a memory of each
// stage's last result, signals passed on in blocks, and work on all cores.
package stage

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Memo remembers the last result of a stage. The key holds all that the stage
// reads: its parameters, and pointers to the results of the stages before it.
// The zero value is ready; it is not for concurrent use.
type Memo[K comparable, V any] struct {
	key   K
	value *V
}

// Get returns the remembered result if key is unchanged, and else runs the
// stage. A stage that fails or is cancelled leaves the memory as it was.
func (m *Memo[K, V]) Get(ctx context.Context, key K, run func() (*V, error)) (*V, error) {
	if m.value != nil && m.key == key {
		return m.value, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	value, err := run()
	if err != nil {
		return nil, err
	}
	m.key, m.value = key, value
	return value, nil
}

// Both runs two independent stages side by side. It returns the first one's
// error, or else the second's.
func Both(first, second func() error) error {
	done := make(chan error, 1)
	go func() { done <- first() }()
	err := second()
	return cmp.Or(<-done, err)
}

// Each calls work for every i from 0 to n−1, on all cores. Each goroutine gets
// its work function from newWorker, and so its own scratch space. The calls
// must be independent, which makes the result the same on any number of cores.
func Each(ctx context.Context, n int, newWorker func() (work func(i int), err error)) error {
	cores := runtime.GOMAXPROCS(0)
	batch := max(1, min(64, n/(4*cores)))
	workers := make([]func(int), max(1, min(cores, n)))
	for w := range workers {
		var err error
		if workers[w], err = newWorker(); err != nil {
			return err
		}
	}
	var (
		next  atomic.Int64
		group sync.WaitGroup
	)
	for _, work := range workers {
		group.Go(func() {
			for ctx.Err() == nil {
				from := int(next.Add(int64(batch))) - batch
				if from >= n {
					return
				}
				for i := from; i < min(from+batch, n); i++ {
					work(i)
				}
			}
		})
	}
	group.Wait()
	return ctx.Err()
}
