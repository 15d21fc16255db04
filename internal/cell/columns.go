package cell

import "math"

// Columns gathers the rows of an instrument's export, in which every cell is
// meant to be a number.
type Columns struct {
	Values [][]float64
	bad    Tally
	rows   []int
}

// NewColumns returns n empty columns.
func NewColumns(n int) *Columns { return &Columns{Values: make([][]float64, n)} }

// Add appends the row with the given number. Absent cells are missing samples.
func (c *Columns) Add(number int, cells [][]byte) {
	bad := false
	for i := range c.Values {
		value := math.NaN()
		if i < len(cells) {
			value = AnyNumber(cells[i])
			bad = bad || (math.IsNaN(value) && !Missing(cells[i]))
		}
		c.Values[i] = append(c.Values[i], value)
	}
	if c.rows = append(c.rows, number); bad {
		c.bad.Add(number)
	}
}

// Len returns the number of rows.
func (c *Columns) Len() int { return len(c.rows) }

// Number returns the number in the file of row i.
func (c *Columns) Number(i int) int { return c.rows[i] }

// Warnings tells of the bad cells.
func (c *Columns) Warnings() []string {
	return c.bad.Warnings("a cell is no number; the sample is missing")
}
