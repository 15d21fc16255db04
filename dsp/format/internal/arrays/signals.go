package arrays

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/internal/series"
)

// length is the number of samples of an array: time runs along its longer side.
func (v *Variable) length() int {
	if v.wide {
		return v.Columns
	}
	return v.Rows
}

// width is the number of its channels.
func (v *Variable) width() int { return len(v.Numbers) / v.length() }

// has reports whether a list of n items goes with the size of v, which was
// larger if it is cut off.
func (v *Variable) has(size, n int) bool { return n == size || v.cut && n > size }

func (v *Variable) channel(i int) []float64 {
	if !v.wide {
		return slices.Clip(v.Numbers[i*v.Rows : (i+1)*v.Rows])
	}
	samples := make([]float64, v.Columns)
	for j := range samples {
		samples[j] = v.Numbers[j*v.Rows+i]
	}
	return samples
}

// description has the variables that tell of one array. Each may be nil.
type description struct {
	array                                      *Variable
	rate, interval, time, start, labels, units *Variable
}

func (s *Set) addSignals() error {
	arrays, err := s.arrays()
	if err != nil {
		return err
	}
	var described []description
	for _, v := range arrays {
		described = append(described, s.describe(v))
	}
	s.findUnnamedTimes(described)
	described = slices.DeleteFunc(described, func(d description) bool { return d.array.used })
	longest := 0
	for _, d := range described {
		longest = max(longest, d.array.length())
	}
	var untimed []string
	for _, d := range described {
		timed, err := s.addArray(d)
		if err != nil {
			return err
		}
		if d.array.used = true; !timed && d.array.length() == longest {
			return fmt.Errorf("no variable gives the rate or the times of %s: %w", d.array.Path(), source.ErrNeedRate)
		}
		if !timed {
			untimed = append(untimed, d.array.Path())
		}
	}
	s.setClock()
	s.WarnOf("variables that have no rate are left out, unless a rate is given", untimed)
	return nil
}

// arrays returns what may be signals. A single number is one only in a file
// that has nothing longer.
func (s *Set) arrays() (arrays []*Variable, err error) {
	shortest := 1
	if slices.ContainsFunc(s.Variables, func(v *Variable) bool { return len(v.Numbers) > 1 }) {
		shortest = 2
	}
	s.hasSignals = map[string]bool{}
	for _, v := range s.Variables {
		v.plainName, v.holder = plain(v.Name), innermost(v.Scope)
		if v.readRateText(); len(v.Numbers) >= shortest && v.Of == "" && !v.used {
			arrays = append(arrays, v)
			s.hasSignals[v.Scope] = s.hasSignals[v.Scope] || v.length() > longestSetting
		}
	}
	lengths := map[string]int{}
	for _, v := range arrays {
		lengths[v.holder] = max(lengths[v.holder], v.length())
	}
	if len(arrays) > source.MaxChannels {
		return nil, fmt.Errorf("it has %d arrays, and the limit is %d", len(arrays), source.MaxChannels)
	}
	for _, v := range arrays {
		v.longest = v.length() == lengths[v.holder]
		least := timeaxis.LikelyRank
		if v.length() <= longestSetting { // a few numbers rise by chance
			least = timeaxis.NamedRank
		}
		v.isTime = v.width() == 1 && v.asTime().Rank(timeaxis.Known{}, false) >= least
	}
	return arrays, nil
}

// readRateText makes a number of a rate that is stored as text, such as "250 Hz".
func (v *Variable) readRateText() {
	if len(v.Texts) != 1 || !rates.alone.MatchString(v.plainName) {
		return
	}
	if rateHz := heading.StatedRate("rate " + v.Texts[0]); rateHz > 0 {
		v.Texts, v.Numbers, v.Rows, v.Columns = nil, []float64{rateHz}, 1, 1
	}
}

func (s *Set) describe(v *Variable) description {
	d := description{array: v}
	if v.isTime && v.heading().Time == heading.Surely || times.alone.MatchString(v.plainName) && v.width() == 1 {
		return d
	}
	isPositive := func(c *Variable) bool {
		return (len(c.Numbers) == 1 || len(c.Numbers) == v.width()) && slices.Min(c.Numbers) > 0
	}
	var rateRank, intervalRank, timeRank int
	d.rate, rateRank = s.find(rates, v, isPositive)
	d.interval, intervalRank = s.find(intervals, v, isPositive)
	d.time, timeRank = s.find(times, v, func(c *Variable) bool {
		return v.has(v.length(), len(c.Numbers)) && c.width() == 1 && c.advances()
	})
	d.start, _ = s.find(starts, v, func(c *Variable) bool { return len(c.Numbers) == 1 && series.Finite(c.Numbers[0]) })
	// Times that are named after the signal outweigh a rate for all.
	if timeRank >= byName && max(rateRank, intervalRank) < byName {
		d.rate, d.interval = nil, nil
	}
	d.labels, _ = s.find(labels, v, func(c *Variable) bool { return v.has(v.width(), len(c.Texts)) && s.namesOnly(c, v) })
	d.units, _ = s.find(units, v, func(c *Variable) bool { return v.has(v.width(), len(c.Texts)) || len(c.Texts) == 1 })
	for _, c := range []*Variable{d.rate, d.interval, d.time, d.start, d.labels, d.units} {
		if c != nil {
			c.used = true
		}
	}
	if rateRank < intervalRank {
		d.rate = nil
	}
	return d
}

// namesOnly reports whether the texts c can be the names of v's channels. A
// single text, such as a patient's name, names only its struct's one signal.
func (s *Set) namesOnly(c, v *Variable) bool {
	if len(c.Texts) > 1 {
		return true
	}
	return c.Scope == v.Scope && (c.Scope != "" || c.plainName != "name") &&
		!slices.ContainsFunc(s.Variables, func(other *Variable) bool {
			return other != v && other.Scope == v.Scope && len(other.Numbers) >= len(v.Numbers) &&
				!times.alone.MatchString(other.plainName)
		})
}
