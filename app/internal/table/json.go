package table

import "encoding/json"

// Number is a number that is null in JSON when it is missing.
type Number float64

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) { return appendNumber(nil, float64(n), "null"), nil }

// MarshalJSON gives a list with an object for each row, whose keys are in the
// order of the columns. A missing or infinite number is null.
func (t Table) MarshalJSON() ([]byte, error) {
	keys := make([][]byte, len(t))
	for i, column := range t {
		keys[i] = append(jsonString(column.Name), ':')
	}
	out := []byte{'['}
	for row := range t.Rows() {
		if row > 0 {
			out = append(out, ',')
		}
		out = append(out, '{')
		for i, column := range t {
			if i > 0 {
				out = append(out, ',')
			}
			out = append(out, keys[i]...)
			if column.Texts != nil {
				out = append(out, jsonString(column.Texts[row])...)
			} else {
				out = appendNumber(out, column.Numbers[row], "null")
			}
		}
		out = append(out, '}')
	}
	return append(out, ']'), nil
}

func jsonString(text string) []byte {
	quoted, _ := json.Marshal(text) // it cannot fail for a string
	return quoted
}
