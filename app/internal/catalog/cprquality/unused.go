package cprquality

import (
	"github.com/roscope/roscope/app/internal/catalog/internal/guideline"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
)

// unused returns the parameters that have no bearing on this run.
func (a *analysis) unused() param.Unused {
	u := param.Unused{}
	if !a.count.estimated {
		u.Add("no depth is estimated from acceleration", "scale")
		if a.count.Reference.Kind == compression.Marks && !a.count.IsSecondChoice {
			u.Add("the device's marks are taken as they are", "z_min", "likeness")
		}
	}
	if !a.hasDepths() {
		guideline.NoteNoDepths(u)
	}
	return u
}
