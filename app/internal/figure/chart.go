package figure

// Chart is a plot with axes of its own, such as a spectrum or a Bland–Altman plot.
type Chart struct {
	Title string
	X, Y  Axis
	// Square gives both axes the same scale, as the unit circle needs.
	Square bool
	// Heat, if not nil, lies under the series.
	Heat   *Heat
	Series []Series
}

// Axis is one axis of a chart. Its range follows the data if Low equals High.
type Axis struct {
	Label     string
	Low, High float64
	Log       bool
	// Names, if not nil, stand on the horizontal axis at 0, 1, 2 and so on, in place of numbers.
	Names []string
}

// Style is how a series is drawn.
type Style int

// The styles.
const (
	// Solid and Dashed join the points; NaN breaks the line.
	Solid Style = iota
	Dashed
	// Discs, Rings and Crosses mark the points.
	Discs
	Rings
	Crosses
	// Levels draws a dashed horizontal line at each Y, and Rules a vertical one at each X.
	Levels
	Rules
	// Spans shades from X[0] to X[1], from X[2] to X[3], and so on.
	Spans
	// Dotted and DashDotted join the points, as Solid does.
	Dotted
	DashDotted
	// Squares and Triangles mark the points.
	Squares
	Triangles
	// Spread shades from Y up to YHigh, behind the lines; NaN breaks it.
	Spread
	// Counts writes its Labels in a row under the horizontal axis, each at its X, as the
	// number of animals stands under a survival curve.
	Counts
)

// IsLine reports whether the style joins the points.
func (s Style) IsLine() bool { return s == Solid || s == Dashed || s == Dotted || s == DashDotted }

// Series is one set of points.
type Series struct {
	Style Style
	// Name, if set, stands in the legend.
	Name string
	Hue  Hue
	X, Y []float64
	// YHigh is the upper edge of a Spread.
	YHigh []float64
	// Marker, if it is a style that marks points, marks those of a line too, or heads a row of Counts.
	Marker Style
	// Thin draws a line fine and pale, as one of many behind their mean.
	Thin bool
	// Labels, if not nil, has a text for each point, level or rule; it may be empty.
	Labels []string
}

// Heat is a grid of coloured cells of equal size. Cell (i, j) is centred on
// x = i, y = j, and the axes carry the names in place of numbers.
type Heat struct {
	Label          string
	XNames, YNames []string
	// Values[j][i] is NaN for an empty cell.
	Values [][]float64
}
