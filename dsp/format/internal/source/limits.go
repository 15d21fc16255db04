package source

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Limits on what one file may hold, as docs/limits.md states them. They are far
// above real recordings, and keep a damaged header or a wild time stamp from
// deciding an allocation.
const (
	MaxFileBytes = 2 << 30
	MaxChannels  = 4096
	// MaxSamples counts all channels together, the missing samples included.
	MaxSamples = 200_000_000
	// FreeSamples is how many any file may fill, however little it stores.
	FreeSamples = 25_000_000
	MaxEvents   = 1_000_000
	// MaxNesting is of JSON, XML, and MATLAB's structs and cells.
	MaxNesting = 32
)

// ErrTooLarge matches the error for anything past a limit. It ends the reading,
// where other damage would only cost a warning.
var ErrTooLarge = errors.New("too large")

type limitError string

func (e limitError) Error() string { return string(e) }

func (limitError) Is(target error) bool { return target == ErrTooLarge }

// TooLarge returns an error that matches ErrTooLarge.
func TooLarge(format string, args ...any) error { return limitError(fmt.Sprintf(format, args...)) }

// ErrTooDeep is the error for nesting beyond MaxNesting.
var ErrTooDeep = TooLarge("it is nested more than %d deep", MaxNesting)

// MaxUnpackedBytes is how much a packed file of a size may hold. Signals pack
// to a tenth or so; only a run of one value packs to a thousandth.
func MaxUnpackedBytes(packedBytes int) int { return int(min(1<<30, 32<<20+200*int64(packedBytes))) }

// MaxWithGaps is how many samples, gaps included, a file may fill that stores
// so many samples or bytes.
func MaxWithGaps(stored float64) float64 { return min(MaxSamples, max(FreeSamples, 20*stored)) }

// CheckSamples refuses a total number of samples above MaxSamples. The count
// is a float so that the product of a header's fields cannot overflow.
func CheckSamples(total float64) error {
	if !(total >= 0 && total <= MaxSamples) {
		return TooLarge("it would take %.3g samples, and the limit is %d million", total, MaxSamples/1_000_000)
	}
	return nil
}

// CheckFilled is CheckSamples for a format in which few bytes can stand for many samples.
func CheckFilled(total float64, storedBytes int) error {
	if most := MaxWithGaps(float64(storedBytes)); total > most {
		return TooLarge("it would take over %.0f million samples, which is the limit for %d bytes of data", most/1e6, storedBytes)
	}
	return nil
}

// CheckChannels refuses more than MaxChannels.
func CheckChannels(count int) error {
	if count > MaxChannels {
		return TooLarge("it has more than %d channels, which is the limit", MaxChannels)
	}
	return nil
}

// CheckEvents refuses more than MaxEvents.
func CheckEvents(count int) error {
	if count > MaxEvents {
		return TooLarge("it has more than %d events, which is the limit", MaxEvents)
	}
	return nil
}

// Afford refuses to take the heap past the runtime's memory limit, if one is
// set. A Go program cannot recover from a failed allocation, so it asks first.
func Afford(bytes float64) error {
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

// AffordSamples is Afford for so many more samples.
func AffordSamples(count float64) error { return Afford(8 * count) }
