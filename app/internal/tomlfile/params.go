package tomlfile

import (
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/param"
)

// ParseValues returns the values of a TOML table of parameters. Its error names the first, in
// order of name, that is unknown or out of range.
func ParseValues(specs param.Specs, entries map[string]Scalar) (param.Values, error) {
	var assignments []string
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		assignments = append(assignments, name+"="+string(entries[name]))
	}
	return specs.Assign(nil, assignments...)
}

// FormatValues returns a TOML table with every parameter, also those at their defaults, so
// that a file means the same if a default changes.
func FormatValues(specs param.Specs, values param.Values) map[string]Scalar {
	values = specs.Complete(values)
	all := map[string]Scalar{}
	for _, spec := range specs {
		all[spec.Name] = Scalar(spec.Format(values[spec.Name]))
	}
	return all
}
