package cell

import "fmt"

// Tally counts the rows that one warning is about.
type Tally struct {
	Count       int
	first, last int
}

// Add counts the row with the given number.
func (t *Tally) Add(row int) {
	if t.Count == 0 {
		t.first, t.last = row, row
	}
	t.first, t.last = min(t.first, row), max(t.last, row)
	t.Count++
}

// String names the rows.
func (t Tally) String() string {
	switch t.Count {
	case 1:
		return fmt.Sprintf("row %d", t.first)
	case t.last - t.first + 1:
		return fmt.Sprintf("rows %d to %d", t.first, t.last)
	}
	return fmt.Sprintf("row %d and %d more up to row %d", t.first, t.Count-1, t.last)
}

// Warnings returns the warning that says what happened to the rows, or none
// if there are no rows.
func (t Tally) Warnings(what string) []string {
	if t.Count == 0 {
		return nil
	}
	return []string{t.String() + ": " + what}
}
