package tdms

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// epochUnixSec is the beginning of 1904, from which time stamps count.
	epochUnixSec = -2082844800
	// A time within a year of that is a relative one.
	earliestClockSec = 365 * 86400
)

var timeName = regexp.MustCompile(`(?i)^(?:t|time|zeit|time ?stamps?)\*?[ _]*[(\[]?(s|sec|ms)?[)\]]?$`)

func (r *reader) addChannels(givenRateHz float64) error {
	var leftOut, untimed []string
	for _, o := range r.channels {
		if unknown := o.scale(); unknown != "" {
			r.Warn("%s: its %s scale is not applied, so its values have no unit", o.name, unknown)
			delete(o.texts, "unit_string")
		}
	}
	clocks := r.timeChannels()
	for _, o := range r.channels {
		c := signal.Channel{Name: o.name, Unit: o.texts["unit_string"], Samples: o.samples}
		clock, intervalSec := clocks[o.group], o.numbers["wf_increment"]*secondsPer(o.texts["wf_xunit_string"])
		var err error
		switch {
		case o == clock:
		case len(o.samples) == 0 || o.number == 0:
			leftOut = append(leftOut, o.name)
		// LabVIEW states an interval of 1 for what has none.
		case clock != nil && (intervalSec == 0 || intervalSec == 1) && len(clock.samples) >= len(o.samples):
			err = r.AddStamped(c, clock.seconds())
		case intervalSec > 0 || givenRateHz > 0:
			c.RateHz, c.Samples = givenRateHz, nil
			if intervalSec > 0 {
				c.RateHz = 1 / intervalSec
			}
			err = r.AddPieces(c, o.pieces(c.RateHz), 0)
		default:
			untimed = append(untimed, o.name)
		}
		if err != nil {
			return err
		}
	}
	if len(r.Channels) == 0 && len(untimed) > 0 {
		return fmt.Errorf("channel %q has no wf_increment and no time channel: %w", untimed[0], source.ErrNeedRate)
	}
	if len(r.Channels) == 0 {
		return errors.New("the TDMS file has no channel of real numbers")
	}
	r.WarnOf("channels that are empty or hold no real numbers are left out", leftOut)
	r.WarnOf("channels that state no rate are left out, unless a rate is given", untimed)
	r.setClock()
	return nil
}

// timeChannels returns for each group the channel that holds its times, if any.
func (r *reader) timeChannels() map[string]*object {
	clocks := map[string]*object{}
	for _, o := range slices.Backward(r.channels) {
		if len(o.samples) > 1 && (o.dataType == typeTimestamp || timeName.MatchString(o.name)) {
			clocks[o.group] = o
		}
	}
	return clocks
}

// seconds returns the values of a time channel.
func (o *object) seconds() []float64 {
	unit := o.texts["unit_string"]
	if match := timeName.FindStringSubmatch(o.name); match != nil {
		unit = cmp.Or(unit, match[1])
	}
	times, scale := slices.Clone(o.samples), secondsPer(unit)
	for i := range times {
		times[i] *= scale
	}
	return times
}

func secondsPer(unit string) float64 {
	return cmp.Or(map[string]float64{"ms": 1e-3, "us": 1e-6, "µs": 1e-6, "min": 60}[strings.ToLower(unit)], 1)
}

// pieces splits a waveform where a later segment states a start after a pause.
func (o *object) pieces(rateHz float64) []stitch.Piece {
	const jitterSec = 0.05
	pieces, from := []stitch.Piece{{StartSec: o.numbers["wf_start_offset"]}}, 0
	for _, s := range o.starts {
		last, sec := &pieces[len(pieces)-1], s.sec+o.numbers["wf_start_offset"]
		if s.sample == from {
			last.StartSec = sec
		} else if sec > last.StartSec+float64(s.sample-from)/rateHz+jitterSec {
			last.Samples, from = o.samples[from:s.sample], s.sample
			pieces = append(pieces, stitch.Piece{StartSec: sec})
		}
	}
	pieces[len(pieces)-1].Samples = o.samples[from:]
	return pieces
}

// setClock puts the earliest clock time at 0 s. Relative times stay.
func (r *reader) setClock() {
	first := math.Inf(1)
	for _, c := range r.Channels {
		if c.StartSec > earliestClockSec {
			first = min(first, c.StartSec)
		}
	}
	for i, c := range r.Channels {
		if c.StartSec > earliestClockSec {
			r.Channels[i].StartSec -= first
			r.Start = time.UnixMicro(int64(math.Round((first + epochUnixSec) * 1e6))).UTC()
		}
	}
}
