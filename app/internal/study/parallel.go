package study

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/roscope/roscope/app/internal/memory"
)

// The cases at work at one time have at most maxBudgetBytes on disk, about a day of four
// channels in EDF. A larger one is worked on alone. A case at work takes memoryPerDiskByte
// times its size, so the budget is lower where memory is short.
const (
	maxBudgetBytes    = 192 << 20
	memoryPerDiskByte = 20
)

// EachWithWorkers calls work for the index of every case, several at a time, and returns when all
// are done or ctx is cancelled. workers is how many analyses of that case may run at once:
// more than 1 where cores and memory are left over.
func (s Study) EachWithWorkers(ctx context.Context, work func(i, workers int)) error {
	cores := int64(runtime.GOMAXPROCS(0))
	budgetBytes := max(cores, min(maxBudgetBytes, memory.Limit()/memoryPerDiskByte))
	budget := semaphore.NewWeighted(budgetBytes)
	var group sync.WaitGroup
	for i, m := range s {
		weight := min(budgetBytes, max(m.bytes, budgetBytes/cores))
		workers := max(1, min(cores/int64(len(s)), budgetBytes/weight))
		if budget.Acquire(ctx, workers*weight) != nil {
			break
		}
		group.Go(func() {
			defer budget.Release(workers * weight)
			work(i, int(workers))
		})
	}
	group.Wait()
	return ctx.Err()
}

// ProgressCounter returns a function that adds steps to those done, and reports their share of
// total to progress, which may be nil. It is safe for concurrent use.
func ProgressCounter(progress func(fraction float64), total int) func(steps int) {
	var (
		lock sync.Mutex
		done int
	)
	return func(steps int) {
		lock.Lock()
		defer lock.Unlock()
		done += steps
		if progress != nil {
			progress(float64(done) / float64(total))
		}
	}
}

// Each calls work for the index of every case, on all cores and within the memory. Its only
// error is that of ctx, and progress is as for Score.
func (s Study) Each(ctx context.Context, progress func(fraction float64), work func(i int)) error {
	done := ProgressCounter(progress, len(s))
	return s.EachWithWorkers(ctx, func(i, _ int) {
		work(i)
		done(1)
	})
}
