package source

import "github.com/roscope/roscope/internal/afford"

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
var ErrTooLarge = afford.ErrTooLarge

// TooLarge returns an error that matches ErrTooLarge.
func TooLarge(format string, args ...any) error { return afford.TooLarge(format, args...) }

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

// Afford refuses so many more bytes if they would not fit within the memory limit.
func Afford(bytes float64) error { return afford.Bytes(bytes) }

// AffordSamples is Afford for so many more samples.
func AffordSamples(count float64) error { return Afford(8 * count) }
