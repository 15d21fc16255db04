// Package memory keeps the program within the memory that the system allows it,
// so that too large a task is refused instead of ending in a crash.
package memory

import (
	"fmt"
	"os"
	"runtime/debug"
)

// Adopt makes the system's cap the runtime's memory limit, which the collector
// and the file readers heed. A GOMEMLIMIT that the user set stays.
func Adopt() {
	if bytes := allowed(); bytes > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(bytes)
	}
}

// Limit returns how many bytes the program may use.
func Limit() int64 { return debug.SetMemoryLimit(-1) }

// Check refuses a task that needs about so many bytes in all, if the limit is lower.
func Check(task string, bytes float64) error {
	const mib = 1 << 20
	if limit := float64(Limit()); bytes > limit {
		return fmt.Errorf("%s needs about %.0f MiB of memory, and the program may use %.0f", task, bytes/mib, limit/mib)
	}
	return nil
}
