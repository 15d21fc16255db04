package format

import (
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/edf"
	"github.com/roscope/roscope/dsp/format/internal/matlab"
	"github.com/roscope/roscope/dsp/format/internal/numpy"
	"github.com/roscope/roscope/dsp/format/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// Kind is a format that can be written. Its value is the usual file extension, without the dot.
type Kind string

// The formats that Write writes.
const (
	EDF Kind = "edf" // EDF+C, with 16 bits a sample
	CSV Kind = "csv"
	MAT Kind = "mat" // MATLAB's version 5, with a struct for each channel
	NPZ Kind = "npz" // NumPy's
)

// Write writes r to w so that Open reads the same recording back, within the
// format's resolution. The warnings tell what the format could not hold, or
// what other programs will see differently. To write a range, pass r.Slice.
func Write(w io.Writer, kind Kind, r *signal.Recording) (warnings []string, err error) {
	if err := checkWritable(r); err != nil {
		return nil, err
	}
	switch kind {
	case EDF:
		return edf.Write(w, r)
	case CSV:
		if !r.Start.IsZero() && len(r.Events) == 0 {
			warnings = append(warnings, "a CSV without events has no place for the start time, "+r.Start.Format(time.DateTime))
		}
		return warnings, table.Write(w, r)
	case MAT:
		return nil, matlab.Write(w, r)
	case NPZ:
		return nil, numpy.Write(w, r)
	}
	return nil, fmt.Errorf("%q is not a format that can be written", kind)
}

func checkWritable(r *signal.Recording) error {
	const farSec = 1e14
	empty := len(r.Events) == 0
	for _, c := range r.Channels {
		if !(c.RateHz > 0 && c.RateHz <= math.MaxFloat32 && math.Abs(c.StartSec) < farSec) {
			return fmt.Errorf("channel %q has a rate of %g Hz and starts at %g s, which cannot be written", c.Name, c.RateHz, c.StartSec)
		}
		empty = empty && len(c.Samples) == 0
	}
	for _, e := range r.Events {
		if !(math.Abs(e.TimeSec) < farSec && e.DurationSec >= 0 && e.DurationSec < farSec) {
			return fmt.Errorf("event %q is at %g s and lasts %g s, which cannot be written", e.Label, e.TimeSec, e.DurationSec)
		}
	}
	if empty {
		return errors.New("there is nothing to write: no sample and no event")
	}
	return nil
}
