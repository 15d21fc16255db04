package bundle

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/signal"
)

// Restore moves the channels, the clock and the origin that roscope wrote from the
// variables of set into its recording. It does nothing to a file that lacks the group
// roscope. The events, and any variables that a user has added, are left for set.Signals.
func Restore(set *arrays.Set, style Style) error {
	r := restorer{set, style, map[string]*arrays.Variable{}, map[*arrays.Variable]bool{}}
	for _, v := range set.Variables {
		r.byPath[v.Path()] = v
	}
	if len(r.find(indexGroup, "version").Numbers) != 1 {
		return nil
	}
	if stated := r.take(indexGroup, "version").Numbers[0]; stated > version {
		return fmt.Errorf("its layout is of version %g, so a later roscope wrote it", stated)
	}
	r.restoreOrigin()
	for _, group := range r.take(indexGroup, "channels").Texts {
		if err := r.restoreChannel(group); err != nil {
			return err
		}
	}
	set.Variables = slices.DeleteFunc(set.Variables, func(v *arrays.Variable) bool { return r.taken[v] })
	return nil
}

type restorer struct {
	*arrays.Set
	style  Style
	byPath map[string]*arrays.Variable
	taken  map[*arrays.Variable]bool
}

// find returns a field, which is empty if the file lacks it or it is taken.
func (r restorer) find(group, field string) *arrays.Variable {
	if v := r.byPath[r.style.Path(group, field)]; v != nil && !r.taken[v] {
		return v
	}
	return &arrays.Variable{}
}

// take is find for a field that is then used up.
func (r restorer) take(group, field string) *arrays.Variable {
	v := r.find(group, field)
	r.taken[v] = true
	return v
}

// first returns the first element, or the zero value if there is none.
func first[T float64 | string](list []T) (value T) {
	if len(list) > 0 {
		value = list[0]
	}
	return value
}

func (r restorer) restoreOrigin() {
	if origin := first(r.take(indexGroup, "data").Texts); origin == string(signal.Simulated) || origin == string(signal.Mixture) {
		r.Origin = signal.Origin(origin)
	}
	if start := first(r.take(indexGroup, "start").Texts); start != "" {
		var err error
		if r.Start, err = time.Parse(time.RFC3339Nano, start); err != nil {
			r.Warn("%s is %q, which is no clock time", r.style.Path(indexGroup, "start"), start)
		}
	}
}

// restoreChannel leaves a group alone that no longer has one rate and one vector of samples.
func (r restorer) restoreChannel(group string) error {
	if samples := r.find(group, samplesName); len(r.find(group, "fs").Numbers) != 1 || min(samples.Rows, samples.Columns) > 1 {
		return nil
	}
	c := signal.Channel{
		Name: cmp.Or(first(r.take(group, "name").Texts), group), Unit: first(r.take(group, "unit").Texts),
		Samples: r.take(group, samplesName).Numbers,
		RateHz:  r.take(group, "fs").Numbers[0], StartSec: first(r.take(group, "start_s").Numbers),
	}
	return r.Add(c)
}
