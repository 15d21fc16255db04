package param

import "maps"

// Values holds parameters by name. It is never changed once shared: its methods return copies.
type Values map[string]float64

// With returns a copy of v in which name has the value.
func (v Values) With(name string, value float64) Values {
	return v.Merge(Values{name: value})
}

// Merge returns a copy of v with the values of over laid on top: where both have
// a name, over wins. Either may be nil; the copy never is.
func (v Values) Merge(over Values) Values {
	merged := make(Values, len(v)+len(over))
	maps.Copy(merged, v)
	maps.Copy(merged, over)
	return merged
}
