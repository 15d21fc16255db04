// Package afford lets a reader refuse a file that is past a limit or would not fit in memory.
package afford

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// ErrTooLarge matches the error for anything past a limit.
var ErrTooLarge = errors.New("too large")

type limitError string

func (e limitError) Error() string { return string(e) }

func (limitError) Is(target error) bool { return target == ErrTooLarge }

// TooLarge returns an error that matches ErrTooLarge.
func TooLarge(format string, args ...any) error { return limitError(fmt.Sprintf(format, args...)) }

// Bytes refuses to take the heap past the runtime's memory limit, if one is
// set. A Go program cannot recover from a failed allocation, so it asks first.
func Bytes(bytes float64) error {
	limit := float64(debug.SetMemoryLimit(-1))
	fits := func() bool {
		heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		metrics.Read(heap)
		return float64(heap[0].Value.Uint64())+bytes <= limit
	}
	if fits() {
		return nil
	}
	if runtime.GC(); fits() {
		return nil
	}
	return TooLarge("reading it needs more than the %.0f MiB of memory that the program may use", limit/(1<<20))
}
