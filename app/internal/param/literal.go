package param

import "strconv"

// Value is a parameter's value as JSON and TOML write it: a number, true or
// false, or the name of a choice in quotes.
type Value struct{ literal string }

// Value returns v as JSON and TOML write it.
func (s Spec) Value(v float64) Value {
	if s.Choices != nil && !s.IsSwitch() {
		return Value{literal: strconv.Quote(s.Format(v))}
	}
	return Value{literal: s.Format(v)}
}

// String returns the literal, with its quotes if it has any.
func (v Value) String() string { return v.literal }

// MarshalJSON implements json.Marshaler.
func (v Value) MarshalJSON() ([]byte, error) { return []byte(v.literal), nil }

// Literals returns every parameter as JSON and TOML write it, by name. Those that
// values leaves out have their defaults.
func (all Specs) Literals(values Values) map[string]Value {
	values = all.Complete(values)
	literals := make(map[string]Value, len(all))
	for _, s := range all {
		literals[s.Name] = s.Value(values[s.Name])
	}
	return literals
}
