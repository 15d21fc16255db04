package hdf5signals

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/format/internal/hdf5"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
)

// attributes are the numbers and texts that describe one object, by name.
type attributes map[string]attribute

// An attribute has numbers or texts.
type attribute struct {
	numbers []float64
	texts   []string
}

// readAttributes returns with an error those that could be read. A text that is
// a JSON object, as in the Critical Care Data Exchange Format, gives one for each of its plain values.
func readAttributes(o *hdf5.Object) (attributes, error) {
	list, err := o.Attributes()
	found := attributes{}
	for _, a := range list {
		values := a.Flatten()
		texts, damage := values.Texts()
		if err == nil || hdf5.IsFatal(damage) {
			err = damage
		}
		if len(texts) == 1 && found.addJSON(texts[0]) {
			continue
		}
		found[a.Name] = attribute{values.Numbers(), texts}
	}
	return found, err
}

func (a attributes) addJSON(text string) bool {
	const mostBytes = 1 << 20
	var members map[string]json.RawMessage
	if !strings.HasPrefix(text, "{") || len(text) > mostBytes || json.Unmarshal([]byte(text), &members) != nil {
		return false
	}
	for name, raw := range members {
		var content string
		if x := source.Number(string(raw)); !math.IsNaN(x) {
			a[name] = attribute{numbers: []float64{x}}
		} else if json.Unmarshal(raw, &content) == nil {
			a[name] = attribute{texts: []string{content}}
		}
	}
	return true
}

// number returns an attribute that is one finite number, even if it is stored as text.
func (a attributes) number(name string) (float64, bool) {
	x := source.Number(a.text(name))
	if numbers := a[name].numbers; len(numbers) == 1 {
		x = numbers[0]
	}
	return x, series.Finite(x)
}

// text returns an attribute that is one text, or "".
func (a attributes) text(name string) string {
	if texts := a[name].texts; len(texts) == 1 {
		return texts[0]
	}
	return ""
}

// isBareDimension reports whether the dataset only stands for a dimension of a netCDF-4 file.
func (a attributes) isBareDimension() bool {
	return strings.HasPrefix(a.text("NAME"), "This is a netCDF dimension but not")
}

// isBookkeeping reports whether a library wrote an attribute for its own use.
func isBookkeeping(name string) bool {
	names := []string{
		"CLASS", "NAME", "TITLE", "VERSION", "FLAVOR", "FILTERS", "EXTDIM", "NROWS", "PYTABLES_FORMAT_VERSION", "DIMENSION_LABELS",
		"namespace", "neurodata_type", "object_id",
	}
	return strings.HasPrefix(name, "_") || strings.HasPrefix(name, "FIELD_") || slices.Contains(names, name)
}

// addAttributes adds those of the dataset named of, or of the group that is the scope if of is empty.
func (r *reader) addAttributes(a attributes, scope, of string) error {
	for _, name := range slices.Sorted(maps.Keys(a)) {
		v := arrays.Variable{Scope: scope, Name: name, Of: of, Columns: 1, Numbers: a[name].numbers, Texts: a[name].texts}
		if x, ok := a.number(name); ok && mayBeRate(name) {
			v.Numbers, v.Texts = []float64{x}, nil
		}
		switch v.Rows = len(v.Numbers); {
		case isBookkeeping(name):
		case of == "" && v.Rows > 1 && !mayBeRate(name): // it would be taken for a signal
			r.Skipped = append(r.Skipped, v.Path()+" (an attribute)")
		case v.Rows > 0:
			if err := r.AddNumbers(v); err != nil {
				return err
			}
		default:
			r.AddTexts(v)
		}
	}
	return r.Admit(0)
}

func mayBeRate(name string) bool {
	return slices.ContainsFunc([]string{"fs", "rate", "freq", "hz"}, func(word string) bool {
		return strings.Contains(strings.ToLower(name), word)
	})
}

// calibrate turns stored numbers into values where attributes say how: value =
// number × factor + offset. The names are those of netCDF's CF conventions, of
// Neurodata Without Borders, and of bioread's acq2hdf5.
func (r *reader) calibrate(v *arrays.Variable, a attributes) {
	for _, name := range []string{"_FillValue", "missing_value"} {
		if missing, ok := a.number(name); ok {
			for i, x := range v.Numbers {
				if x == missing {
					v.Numbers[i] = math.NaN()
				}
			}
		}
	}
	for _, names := range [][2]string{{"scale_factor", "add_offset"}, {"conversion", "offset"}, {"scale", "offset"}} {
		factor, hasFactor := a.number(names[0])
		offset, hasOffset := a.number(names[1])
		if !hasFactor || factor == 0 {
			continue
		}
		if !hasOffset {
			offset = 0
		}
		if names[0] == "scale" && (factor != 1 || offset != 0) {
			// Only its own writer knows what so general a name means.
			if !hasOffset || slices.ContainsFunc(v.Numbers, func(x float64) bool { return x-math.Floor(x) > 0 }) {
				r.Warn("%s: its attribute scale, %g, is not applied", v.Path(), factor)
				return
			}
			r.Warn("%s: its values are taken as count × scale + offset, with the attributes %g and %g", v.Path(), factor, offset)
		}
		for i, x := range v.Numbers {
			v.Numbers[i] = x*factor + offset
		}
		return
	}
	if name := cmp.Or(a.present("gain"), a.present("add_offset")); name != "" {
		r.Warn("%s: its attribute %s is not applied", v.Path(), name)
	}
}

// present returns the name if there is such an attribute with a number other than 0 or 1, or else "".
func (a attributes) present(name string) string {
	if x, ok := a.number(name); ok && x != 0 && x != 1 {
		return name
	}
	return ""
}

// addStartAndRate follows Neurodata Without Borders, where a series' rate is an
// attribute of its starting_time. It makes that a variable of the series' group.
func (r *reader) addStartAndRate(n node) {
	if rateHz, ok := n.attributes.number("rate"); ok && n.name == "starting_time" {
		r.Variables = append(r.Variables, &arrays.Variable{Scope: n.scope, Name: "fs", Rows: 1, Columns: 1, Numbers: []float64{rateHz}})
	}
}
