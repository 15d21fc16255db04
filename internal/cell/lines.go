package cell

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/roscope/roscope/internal/afford"
)

// A signal may run along a row, so lines may be long.
const (
	maxLineBytes = 64 << 20
	maxLineCells = 4_000_000
)

// checkLines refuses a line that is too long to split into cells. It leaps over
// the short ones.
func checkLines(text []byte) error {
	const leapBytes = 1 << 20
	for at := 0; len(text)-at > leapBytes; {
		if end := bytes.LastIndexAny(text[at:at+leapBytes], "\r\n"); end >= 0 {
			at += end + 1
			continue
		}
		line := text[at:min(len(text), at+maxLineBytes+1)]
		if end := bytes.IndexAny(line, "\r\n"); end >= 0 {
			line = line[:end]
		}
		if err := checkLine(line); err != nil {
			before := max(bytes.Count(text[:at], []byte("\n")), bytes.Count(text[:at], []byte("\r")))
			return fmt.Errorf("line %d: %w", before+1, err)
		}
		at += len(line)
	}
	return nil
}

func checkLine(line []byte) error {
	// A cell is a slice, of which a growing row and its copy hold several.
	const bytesPerCell = 100
	if len(line) > maxLineBytes {
		return afford.TooLarge("it is longer than %d MiB, which is the limit", maxLineBytes>>20)
	}
	var counts [256]int
	for i, b := range line {
		if b != ' ' || i > 0 && line[i-1] != ' ' {
			counts[b]++
		}
	}
	cells := slices.Max([]int{counts[','], counts[';'], counts['|'], counts['\t'], counts[' ']})
	if cells > maxLineCells {
		return afford.TooLarge("it has more than %d million cells, which is the limit", maxLineCells/1_000_000)
	}
	return afford.Bytes(bytesPerCell * float64(cells))
}
