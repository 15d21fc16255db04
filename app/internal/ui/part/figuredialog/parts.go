package figuredialog

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/widgets"
)

// The places of the whole case and of the view among the parts. The selection, if there is one, comes after them.
const (
	WholePart = iota
	ViewPart
)

// PartsOf returns the stretches of a timeline that can be written. It proposes the selection, or else the whole.
func PartsOf(timeline *widgets.Timeline, base figure.Timebase) (parts []widgets.Interval, names []string, proposed int) {
	parts = []widgets.Interval{{From: math.Inf(-1), To: math.Inf(1)}}
	names = []string{"The whole case"}
	add := func(name string, part widgets.Interval) {
		parts = append(parts, part)
		names = append(names, fmt.Sprintf("%s, %s to %s", name, base.Format(part.From, 1), base.Format(part.To, 1)))
	}
	add("The view", timeline.View())
	if selection := timeline.Selection(); selection.Length() > 0 {
		proposed = len(parts)
		add("The selection", selection)
	}
	return parts, names, proposed
}
