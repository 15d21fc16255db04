package job_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/job/jobtest"
)

func TestAQueueDeliversOnlyTheNewest(t *testing.T) {
	loop := jobtest.NewLoop(t)
	queue := loop.NewQueue(func(err error) { t.Error(err) })
	var delivered []int
	for n := range 4 {
		queue.Submit(func(ctx context.Context) func() {
			if n == 0 {
				<-ctx.Done()
			}
			return func() { delivered = append(delivered, n) }
		})
	}
	loop.Settle()
	if !slices.Equal(delivered, []int{3}) {
		t.Errorf("delivered %v, want only the last", delivered)
	}
}

func TestAStoppedQueueDeliversNothing(t *testing.T) {
	loop := jobtest.NewLoop(t)
	queue := loop.NewQueue(func(err error) { t.Error(err) })
	for range 2 {
		queue.Submit(func(context.Context) func() {
			return func() { t.Error("a job was delivered") }
		})
	}
	queue.Stop()
	loop.Settle()
}

func TestAQueueSurvivesAPanic(t *testing.T) {
	loop := jobtest.NewLoop(t)
	var reported string
	queue := loop.NewQueue(func(err error) { reported = err.Error() })
	queue.Submit(func(context.Context) func() { panic("on purpose") })
	loop.Settle()
	delivered := false
	queue.Submit(func(context.Context) func() {
		return func() { delivered = true }
	})
	loop.Settle()
	if !strings.Contains(reported, "on purpose") || !delivered {
		t.Errorf("reported %q; the next job was delivered: %v", reported, delivered)
	}
}
