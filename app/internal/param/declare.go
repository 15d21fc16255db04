package param

var (
	switchChoices = []string{"false", "true"}
	// switchSpellings are the other ways in which a switch may be typed.
	switchSpellings = map[string]string{"0": "false", "no": "false", "off": "false", "1": "true", "yes": "true", "on": "true"}
)

// Field ties a Spec to a field of a parameter struct. The value that the field
// has when it is tied is the default.
type Field struct {
	spec Spec
	set  func(float64)
}

// Float ties spec to a number.
func Float(field *float64, spec Spec) Field {
	spec.Default = *field
	return Field{spec: spec, set: func(v float64) { *field = v }}
}

// Int ties spec to a whole number.
func Int[T ~int | ~int64 | ~uint64](field *T, spec Spec) Field {
	spec.Default = float64(*field)
	spec.Integer = true
	return Field{spec: spec, set: func(v float64) { *field = T(v) }}
}

// Choice ties spec to an enumeration whose values are 0, 1, … in the order of
// the names, which are lower case.
func Choice[T ~int](field *T, spec Spec, names ...string) Field {
	spec.Choices = names
	spec.Max = float64(len(names) - 1)
	return Int(field, spec)
}

// Bool ties spec to a switch.
func Bool(field *bool, spec Spec) Field {
	spec.Choices = switchChoices
	spec.Max = 1
	spec.Integer = true
	if *field {
		spec.Default = 1
	}
	return Field{spec: spec, set: func(v float64) { *field = v != 0 }}
}

// Group puts fields under one heading, in place, and returns them.
func Group(name string, fields ...Field) []Field {
	for i := range fields {
		fields[i].spec.Group = name
	}
	return fields
}

// Declare describes the parameter struct P, given its defaults and a function
// that ties specs to its fields. It returns the specs, and a function that
// makes a P of checked values; what they leave out keeps its default. P must be
// safe to copy: fields may not reach through a pointer, slice or map in it.
func Declare[P any](defaults P, fields func(*P) []Field) (Specs, func(Values) P) {
	var specs Specs
	for _, f := range fields(&defaults) {
		specs = append(specs, f.spec)
	}
	return specs, func(values Values) P {
		p := defaults
		for _, f := range fields(&p) {
			if value, set := values[f.spec.Name]; set {
				f.set(value)
			}
		}
		return p
	}
}
