package depth

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/depth"
)

// This file sets the mean of the estimates beside that of the reference, which is what cpr-quality reports.

// referenceMeasures returns the reference's mean depth at the times of the estimates, if it has depths.
func (a *analysis) referenceMeasures() []method.Measure {
	if !a.reference.HasDepths() {
		return nil
	}
	meanMM := numbers.Mean(depths.MM(a.matched))
	return []method.Measure{{Key: "reference_depth_mm", Label: "Depth " + a.reference.Name, Unit: "mm", Value: meanMM, Decimals: 1}}
}

// meanWarnings says so if the two means differ visibly.
func (a *analysis) meanWarnings() []string {
	const visibleMM = 1.5
	ownMM, referenceMM := numbers.Mean(depths.MM(a.Estimates)), numbers.Mean(depths.MM(a.matched))
	if !(math.Abs(ownMM-referenceMM) >= visibleMM) {
		return nil
	}
	return []string{fmt.Sprintf(
		"The mean depth is %.1f mm as estimated from %s, and %.1f mm %s, which is where cpr-quality takes its depths from.",
		ownMM, a.Acceleration.Name, referenceMM, a.reference.Name)}
}

// depthLabel names the mean of the estimates by how they were made.
func depthLabel(p depth.Params) string {
	if p.Algorithm == depth.Spectral {
		return fmt.Sprintf("Depth estimated with %d harmonics", p.Harmonics)
	}
	return "Depth estimated by " + algorithmNames[p.Algorithm]
}
