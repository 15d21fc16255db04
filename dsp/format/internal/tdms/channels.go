package tdms

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// addChannels gives each channel its scale, its name and its times.
func (r *reader) addChannels(userHz float64) error {
	var leftOut, untimed []string
	for _, o := range r.channels {
		if unknown := r.scale(o); unknown != "" {
			r.Warn("%s: its %s scale is not applied, so its values have no unit", o.name, unknown)
			delete(o.texts, "unit_string")
		}
	}
	r.nameGroups()
	clocks := r.timeChannels(userHz)
	for _, o := range r.channels {
		c := signal.Channel{Name: o.fullName, Unit: o.texts["unit_string"], Samples: o.samples}
		clock, known := clocks[o.group], r.known(o, userHz)
		var err error
		switch isWaveform := o.numbers["wf_increment"] > 0 && !known.Placeholder; {
		case o == clock:
		case len(o.samples) == 0 || o.number == 0:
			leftOut = append(leftOut, o.fullName)
		case clock != nil && !isWaveform && len(clock.samples) >= len(o.samples):
			err = r.addTimed(c, clock, known)
		case known.RateHz() > 0:
			err = r.addWaveform(c, o, known)
		default:
			untimed = append(untimed, o.fullName)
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

// nameGroups puts the group's name before that of a channel which another group has too.
func (r *reader) nameGroups() {
	uses := map[string]int{}
	for _, o := range r.channels {
		if len(o.samples) > 0 {
			uses[o.name]++
		}
	}
	for _, o := range r.channels {
		if o.fullName = o.name; uses[o.name] > 1 {
			o.fullName = strings.ReplaceAll(o.group, "''", "'") + "/" + o.name
		}
	}
}

// holders returns the objects whose properties hold for a channel, the nearest first.
func (r *reader) holders(o *object) []*object {
	return slices.DeleteFunc([]*object{o, r.byPath["/'"+o.group+"'"], r.byPath["/"]}, func(h *object) bool { return h == nil })
}

// known returns what the properties and the user say of a channel's rate. LabVIEW
// states an interval of 1 for what has none. A program may then add a property of its own.
func (r *reader) known(o *object, userHz float64) timeaxis.Known {
	interval := o.numbers["wf_increment"]
	perSec := cmp.Or(heading.UnitsPerSec[heading.TimeUnit(o.texts["wf_xunit_string"])], 1)
	k := timeaxis.Known{UserHz: userHz, StatedHz: grid.Plausible(perSec / interval), Placeholder: interval == perSec && perSec == 1}
	if k.StatedHz > 0 && !k.Placeholder {
		return k
	}
	for _, h := range r.holders(o) {
		if rateHz := h.statedRate(); rateHz > 0 {
			return timeaxis.Known{UserHz: userHz, StatedHz: rateHz}
		}
	}
	return k
}

// statedRate returns the rate in a property such as "Sample Rate (Hz)", or 0.
func (o *object) statedRate() float64 {
	if o.ownRateHz == nil {
		o.ownRateHz = new(0.0)
		for _, name := range slices.Sorted(maps.Keys(o.numbers)) {
			if heading.Read(name, "").StatesRate() {
				*o.ownRateHz = cmp.Or(*o.ownRateHz, grid.Plausible(o.numbers[name]))
			}
		}
	}
	return *o.ownRateHz
}

func (o *object) asTime() timeaxis.Column {
	return timeaxis.Column{Heading: heading.Read(o.name, o.texts["unit_string"]), Label: fmt.Sprintf("channel %q", o.fullName),
		Values: o.samples}
}

// timeChannels returns for each group the channel that holds its times, if any.
func (r *reader) timeChannels(userHz float64) map[string]*object {
	clocks, ranks := map[string]*object{}, map[string]timeaxis.Rank{}
	for _, o := range r.channels {
		if len(o.samples) < 2 {
			continue
		}
		rank := timeaxis.ClockRank
		if o.dataType != typeTimestamp {
			rank = o.asTime().Rank(r.known(o, userHz), false)
		}
		if rank >= timeaxis.LikelyRank && rank > ranks[o.group] {
			clocks[o.group], ranks[o.group] = o, rank
		}
	}
	return clocks
}

func (r *reader) addTimed(c signal.Channel, clock *object, known timeaxis.Known) error {
	unit := ""
	if clock.dataType == typeTimestamp {
		unit = "s"
	}
	if known.Placeholder {
		known = timeaxis.Known{UserHz: known.UserHz}
	}
	_, err := r.AddTimed([]signal.Channel{c}, clock.asTime(), unit, known)
	return err
}

func (r *reader) addWaveform(c signal.Channel, o *object, known timeaxis.Known) error {
	axis := timeaxis.Axis{Known: known}
	g, err := axis.Place(grid.Rows{}, len(o.samples), o.numbers["wf_start_offset"])
	if err != nil {
		return err
	}
	for _, warning := range g.Warnings {
		r.Warn("%s: %s", c.Name, warning)
	}
	c.RateHz, c.Samples = g.RateHz, nil
	return r.AddPieces(c, o.pieces(g.RateHz, g.StartSec), 0)
}

// pieces splits a waveform where a later segment states a start after a pause.
func (o *object) pieces(rateHz, offsetSec float64) []stitch.Piece {
	const jitterSec = 0.05
	pieces, from := []stitch.Piece{{StartSec: offsetSec}}, 0
	for _, s := range o.starts {
		last, sec := &pieces[len(pieces)-1], s.sec+offsetSec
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

// setClock puts the earliest clock time at 0 s. Relative times stay. Time stamps
// count from 1904, and so do plain numbers unless they would be before 1984.
func (r *reader) setClock() {
	const year1984Sec, latestSec = 2.5e9, 1e11
	switch sec := r.StartAtClock(); {
	case sec == 0 || sec > latestSec:
	case sec < year1984Sec && timeaxis.IsEpoch(sec):
		r.Start = cell.Clock{}.Time(sec)
	default:
		r.Start = cell.Clock{}.Time(sec - cell.LabVIEWEpochSec)
	}
}
