package view

import (
	"slices"

	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/scene"
)

// withBelow returns the view and the one below it, which gets the same options and the same time from
// its own zero. Their scene.Twins get the range that holds both.
func (v View) withBelow() [2]View {
	below := *v.Below
	below.Options = v.Options
	shiftSec := below.Timebase.ZeroSec - v.Timebase.ZeroSec
	below.FromSec, below.ToSec = v.FromSec+shiftSec, v.ToSec+shiftSec
	v.Panes, below.Panes = slices.Clone(v.Panes), slices.Clone(below.Panes)
	for _, twin := range scene.Twins(v.Panes, below.Panes) {
		a, b := &v.Panes[twin[0]], &below.Panes[twin[1]]
		first, second := withRanges(*a, v.FromSec, v.ToSec), withRanges(*b, below.FromSec, below.ToSec)
		if !first.isBlank && !second.isBlank {
			a.Low, a.High = min(first.values.Low, second.values.Low), max(first.values.High, second.values.High)
			b.Low, b.High = a.Low, a.High
		}
	}
	return [2]View{v, below}
}

// layOutPair is layOut for two views, one above the other. They share the height by their
// panes' weights, and have the same gutters, so that their time axes are in line.
func layOutPair(p paint.Painter, views [2]View, r space) ([]Layout, error) {
	layouts := make([]Layout, 2)
	// What each needs besides its panes is known only once it has been laid out.
	heights := [2]float64{r.height / 2, r.height / 2}
	var least gutters
	for round := 0; ; round++ {
		before := least
		for i, v := range views {
			var err error
			own := space{width: r.width, height: heights[i], fill: r.fill, least: before}
			if layouts[i], err = layOut(p, v, own); err != nil {
				return nil, err
			}
			least = gutters{left: max(least.left, layouts[i].gutters.left), right: max(least.right, layouts[i].gutters.right)}
		}
		if round > 0 && least == before {
			return layouts, nil
		}
		heights = shareHeight(layouts, r.height)
	}
}

// shareHeight returns the heights at which a pane of some weight is as high in one layout as in the other.
func shareHeight(layouts []Layout, height float64) (heights [2]float64) {
	var weights [2]float64
	for i, l := range layouts {
		heights[i] = l.height
		for _, pane := range l.panes {
			heights[i] -= pane.height
			weights[i] += paneWeight(pane.Shown)
		}
	}
	rest := height - heights[0] - heights[1]
	for i, weight := range weights {
		if weight > 0 {
			heights[i] += rest * weight / (weights[0] + weights[1])
		}
	}
	return heights
}
