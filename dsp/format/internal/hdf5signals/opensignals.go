package hdf5signals

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/hdf5"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

// OpenSignals, the program of BITalino and biosignalsplux devices, writes a group
// for each device, with the rate and the clock as attributes. In it, raw has the
// analog channels in counts and the frame counter nSeq, and digital has the digital
// ones. The group support has overviews, which repeat the samples.

func isOpenSignals(group node, links []hdf5.Link) bool {
	_, hasRate := group.attributes.number("sampling rate")
	_, hasDevice := group.attributes["device"]
	return hasRate && hasDevice && slices.ContainsFunc(links, func(l hdf5.Link) bool { return l.Name == "raw" })
}

func (r *reader) addOpenSignals(device node, links []hdf5.Link) error {
	analog, err := r.channelsIn(device, links, "raw")
	if err != nil {
		return err
	}
	digital, err := r.channelsIn(device, links, "digital")
	if err != nil && !errors.Is(err, errAbsent) {
		return err
	}
	var counter []float64
	if i := slices.IndexFunc(analog, func(c signal.Channel) bool { return c.Name == "nSeq" }); i >= 0 {
		counter = analog[i].Samples
		analog = slices.Delete(analog, i, i+1)
	}
	var idle []string
	digital = slices.DeleteFunc(digital, func(c signal.Channel) bool {
		stats := c.Stats()
		if stats.Min == stats.Max {
			idle = append(idle, c.Name)
		}
		return stats.Min == stats.Max
	})
	r.WarnOf("digital channels that never change are left out", idle)
	rateHz, _ := device.attributes.number("sampling rate")
	runs := runsOf(counter)
	if len(runs) > 1 {
		r.Warn("%s: its frame counter jumps %d times, so samples are missing there", device.name, len(runs)-1)
	}
	prefix := ""
	if len(r.Channels) > 0 { // a further device
		prefix = device.inner()
	} else if start, err := time.Parse("2006-1-2 15:4:5", device.attributes.text("date")+" "+device.attributes.text("time")); err == nil {
		r.Start = start
	}
	for _, c := range slices.Concat(analog, digital) {
		c.Name, c.RateHz = prefix+c.Name, rateHz
		if err := r.addRuns(c, runs); err != nil {
			return err
		}
	}
	return nil
}

// channelsIn returns the vectors in one of a device's groups, each named with its sensor.
func (r *reader) channelsIn(device node, deviceLinks []hdf5.Link, name string) (channels []signal.Channel, err error) {
	group, err := r.member(device, deviceLinks, name)
	if err != nil {
		return nil, err
	}
	links, err := r.members(group)
	if err := cmp.Or(err, source.CheckChannels(len(links))); err != nil {
		return nil, err
	}
	// Sorting by length puts channel_2 before channel_10.
	slices.SortStableFunc(links, func(a, b hdf5.Link) int { return cmp.Compare(len(a.Name), len(b.Name)) })
	for _, link := range links {
		var values hdf5.Values
		n, err := r.open(link, group.inner())
		if err == nil {
			values, err = r.values(n)
		}
		if err != nil {
			if err := r.tolerate(n.path(), err); err != nil {
				return nil, err
			}
			continue
		}
		c := signal.Channel{Name: link.Name, Samples: values.Numbers()}
		if sensor := n.attributes.text("sensor"); sensor != "" && !strings.EqualFold(sensor, "raw") {
			c.Name = fmt.Sprintf("%s (%s)", c.Name, sensor)
		}
		if len(c.Samples) > 0 {
			channels = append(channels, c)
		}
	}
	return channels, nil
}

// A run is a stretch of frames that the counter shows to be complete.
type run struct{ firstStored, firstFrame int }

// runsOf splits a counter that wraps at a power of two where it skips. One that
// does so at over a tenth of its steps is no counter, and gives one run.
func runsOf(counter []float64) []run {
	runs := []run{{}}
	if len(counter) == 0 || !(slices.Min(counter) >= 0 && slices.Max(counter) < 1<<32) {
		return runs
	}
	period, lost := float64(uint64(1)<<bits.Len64(uint64(slices.Max(counter)))), 0
	for i := 1; i < len(counter); i++ {
		if step := math.Mod(counter[i]-counter[i-1]+period, period); step > 1 {
			lost += int(step) - 1
			runs = append(runs, run{i, i + lost})
		}
	}
	if len(runs) > 2+len(counter)/10 {
		return runs[:1]
	}
	return runs
}

func (r *reader) addRuns(c signal.Channel, runs []run) error {
	if len(runs) == 1 {
		return r.Add(c)
	}
	var pieces []stitch.Piece
	for _, run := range slices.Backward(runs) {
		if run.firstStored < len(c.Samples) {
			pieces = append(pieces, stitch.Piece{StartSec: float64(run.firstFrame) / c.RateHz, Samples: c.Samples[run.firstStored:]})
			c.Samples = c.Samples[:run.firstStored]
		}
	}
	slices.Reverse(pieces)
	return r.AddPieces(c, pieces, 0)
}
