package matlab

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// length is the number of samples of an array: time runs along its longer side.
func (v *variable) length() int {
	if v.wide {
		return v.columns
	}
	return v.rows
}

// width is the number of its channels.
func (v *variable) width() int { return len(v.numbers) / v.length() }

// has reports whether a list of n items goes with the size of v, which was
// larger if it is cut off.
func (v *variable) has(size, n int) bool { return n == size || v.cut && n > size }

func (v *variable) channel(i int) []float64 {
	if !v.wide {
		return slices.Clip(v.numbers[i*v.rows : (i+1)*v.rows])
	}
	samples := make([]float64, v.columns)
	for j := range samples {
		samples[j] = v.numbers[j*v.rows+i]
	}
	return samples
}

// description has the variables that tell of one array. Each may be nil.
type description struct {
	array                               *variable
	rate, interval, time, labels, units *variable
}

func (w *workspace) addSignals(givenRateHz float64) error {
	arrays, err := w.arrays()
	if err != nil {
		return err
	}
	var described []description
	for _, v := range arrays {
		described = append(described, w.describe(v))
	}
	described = slices.DeleteFunc(described, func(d description) bool { return d.array.used })
	longest := 0
	for _, d := range described {
		longest = max(longest, d.array.length())
	}
	var untimed []string
	for _, d := range described {
		timed, err := w.addArray(d, givenRateHz)
		if err != nil {
			return err
		}
		if d.array.used = true; !timed && d.array.length() == longest {
			return fmt.Errorf("no variable gives the rate or the times of %s: %w", d.array.path(), source.ErrNeedRate)
		}
		if !timed {
			untimed = append(untimed, d.array.path())
		}
	}
	w.WarnOf("variables that have no rate are left out, unless a rate is given", untimed)
	return nil
}

// arrays returns what may be signals. A single number is one only in a file
// that has nothing longer.
func (w *workspace) arrays() (arrays []*variable, err error) {
	shortest := 1
	if slices.ContainsFunc(w.variables, func(v *variable) bool { return len(v.numbers) > 1 }) {
		shortest = 2
	}
	w.hasSignals = map[string]bool{}
	for _, v := range w.variables {
		if v.plainName = plain(v.name); len(v.numbers) >= shortest {
			arrays = append(arrays, v)
			w.hasSignals[v.scope] = w.hasSignals[v.scope] || v.length() > longestSetting
		}
	}
	if len(arrays) > source.MaxChannels {
		return nil, fmt.Errorf("it has %d arrays, and the limit is %d", len(arrays), source.MaxChannels)
	}
	return arrays, nil
}

func (w *workspace) describe(v *variable) description {
	d := description{array: v}
	if times.alone.MatchString(v.plainName) {
		return d
	}
	isPositive := func(c *variable) bool {
		return (len(c.numbers) == 1 || len(c.numbers) == v.width()) && slices.Min(c.numbers) > 0
	}
	var rateRank, intervalRank int
	d.rate, rateRank = w.find(rates, v, isPositive)
	d.interval, intervalRank = w.find(intervals, v, isPositive)
	d.time, _ = w.find(times, v, func(c *variable) bool {
		return v.has(v.length(), len(c.numbers)) && c.width() == 1 && c.numbers[len(c.numbers)-1] > c.numbers[0]
	})
	d.labels, _ = w.find(labels, v, func(c *variable) bool { return v.has(v.width(), len(c.texts)) && w.namesOnly(c, v) })
	d.units, _ = w.find(units, v, func(c *variable) bool { return v.has(v.width(), len(c.texts)) || len(c.texts) == 1 })
	for _, c := range []*variable{d.rate, d.interval, d.time, d.labels, d.units} {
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
func (w *workspace) namesOnly(c, v *variable) bool {
	if len(c.texts) > 1 {
		return true
	}
	return c.scope == v.scope && (c.scope != "" || c.plainName != "name") && !slices.ContainsFunc(w.variables, func(other *variable) bool {
		return other != v && other.scope == v.scope && len(other.numbers) >= len(v.numbers) && !times.alone.MatchString(other.plainName)
	})
}
