// Package readertest has what the tests of the device readers share.
package readertest

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// Read is a reader's function.
type Read func(context.Context, *source.File) (*signal.Recording, error)

// Check reads f and compares the result with want, which has a line for each
// channel, then for each event, then for each warning or for the error. A line
// that begins with "!" needs only to be a part of its warning or error.
func Check(t *testing.T, read Read, f *source.File, want ...string) {
	t.Helper()
	got := describe(read(t.Context(), f))
	same := len(got) == len(want)
	for i := 0; same && i < len(got); i++ {
		part, isMessage := strings.CutPrefix(want[i], "!")
		same = got[i] == want[i] || isMessage && got[i][0] == '!' && strings.Contains(got[i], part)
	}
	if !same {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func describe(r *signal.Recording, err error) (lines []string) {
	if err != nil {
		return []string{"!error: " + err.Error()}
	}
	for _, c := range r.Channels {
		lines = append(lines, fmt.Sprintf("%s [%s] %.6g Hz from %.6g: %.6g", c.Name, c.Unit, c.RateHz, c.StartSec, c.Samples))
	}
	for _, e := range r.Events {
		line := fmt.Sprintf("%s at %.6g", e.Label, e.TimeSec)
		if e.DepthMM != 0 || e.RatePerMin != 0 {
			line += fmt.Sprintf(", %.4g mm, %.4g /min", e.DepthMM, e.RatePerMin)
		}
		if e.EnergyJ != 0 {
			line += fmt.Sprintf(", %.4g J", e.EnergyJ)
		}
		lines = append(lines, line)
	}
	for _, w := range r.Warnings {
		lines = append(lines, "!"+w)
	}
	return lines
}

// Fuzz checks that whatever is read has finite times and usable rates.
func Fuzz(f *testing.F, detect func(*source.File) bool, read Read, seeds ...[]byte) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed)
		f.Add(seed[:len(seed)*3/4])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file := &source.File{Data: data, RateHz: 10}
		if !detect(file) {
			return
		}
		r, err := read(t.Context(), file)
		if err != nil {
			return
		}
		for _, c := range r.Channels {
			if !(c.RateHz > 0) || math.IsInf(c.RateHz, 0) {
				t.Errorf("%s has the rate %v", c.Name, c.RateHz)
			}
		}
		if from, to := r.Span(); math.IsNaN(from+to) || math.IsInf(from, 0) || math.IsInf(to, 0) {
			t.Errorf("it spans %v to %v s", from, to)
		}
	})
}

// Pack joins values in binary. An int takes four bytes, as does the length that
// precedes a string.
func Pack(order binary.ByteOrder, values ...any) (data []byte) {
	for _, value := range values {
		switch v := value.(type) {
		case int:
			value = int32(v)
		case string:
			value = append(Pack(order, len(v)), v...)
		}
		var err error
		if data, err = binary.Append(data, order, value); err != nil {
			panic(err)
		}
	}
	return data
}
