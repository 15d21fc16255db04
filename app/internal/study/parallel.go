package study

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/roscope/roscope/app/internal/memory"
)

// The cases at work at one time have at most mostBudgetBytes on disk, about a day of
// four channels in EDF. A larger one is worked on alone.
// At work a case takes workPerByte times its size, so little memory lowers that.
const (
	mostBudgetBytes = 192 << 20
	workPerByte     = 20
)

// each calls work for every case, several at a time. Where cores are left over,
// lanes says how many analyses of the case may be kept at once.
func (s Study) each(ctx context.Context, work func(i, lanes int)) error {
	cores := int64(runtime.GOMAXPROCS(0))
	budgetBytes := max(cores, min(mostBudgetBytes, memory.Limit()/workPerByte))
	budget := semaphore.NewWeighted(budgetBytes)
	var group sync.WaitGroup
	for i, m := range s {
		weight := min(budgetBytes, max(m.bytes, budgetBytes/cores))
		lanes := max(1, min(cores/int64(len(s)), budgetBytes/weight))
		if budget.Acquire(ctx, lanes*weight) != nil {
			break
		}
		group.Go(func() {
			defer budget.Release(lanes * weight)
			work(i, int(lanes))
		})
	}
	group.Wait()
	return ctx.Err()
}

// newMeter returns a function, safe for concurrent use, that takes steps done of total.
func newMeter(progress func(fraction float64), total int) func(steps int) {
	var (
		lock sync.Mutex
		done int
	)
	return func(steps int) {
		lock.Lock()
		defer lock.Unlock()
		if done += steps; progress != nil {
			progress(float64(done) / float64(total))
		}
	}
}
