package tomlfile

import (
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/param"
)

// ParseValues checks the parameters of a TOML table.
func ParseValues(specs param.Specs, entries map[string]Scalar) (param.Values, error) {
	var assignments []string
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		assignments = append(assignments, name+"="+string(entries[name]))
	}
	return specs.Assign(nil, assignments...)
}

// FormatValues returns every parameter, so that a file means the same if a default changes.
func FormatValues(specs param.Specs, values param.Values) map[string]Scalar {
	all, values := map[string]Scalar{}, specs.Complete(values)
	for _, spec := range specs {
		all[spec.Name] = Scalar(spec.Format(values[spec.Name]))
	}
	return all
}
