package pulse

import (
	"math"
	"testing"
)

func TestRulesOfFigure2(t *testing.T) {
	none := math.NaN()
	for name, c := range map[string]struct {
		peaks                 []Peak
		compression, previous float64
		want                  float64
		outcome               Outcome
	}{
		"a harmonic makes a family":             {[]Peak{{70, 9}, {141, 4}, {400, 1}}, none, 72, 70, Identified},
		"the first find needs confirming":       {[]Peak{{70, 9}, {141, 4}}, none, none, 70, Unconfirmed},
		"a jump of more than Δf too":            {[]Peak{{70, 9}, {141, 4}}, none, 86, 70, Unconfirmed},
		"a lone peak is no pulse":               {[]Peak{{70, 9}, {156, 4}}, none, 70, none, Unrelated},
		"sums need compressions":                {[]Peak{{130, 9}, {230, 4}, {30, 2}}, none, 130, none, Unrelated},
		"the largest peak may be the sum":       {[]Peak{{230, 9}, {130, 4}, {30, 2}}, 100, 130, 130, Identified},
		"a weak peak joins in a later round":    {[]Peak{{70, 9}, {300, 5}, {400, 4}, {500, 3}, {140, 1}}, none, 70, 70, Identified},
		"peaks at a compression rate are out":   {[]Peak{{95, 9}, {190, 4}}, 100, 95, none, Unrelated},
		"but not those just beyond the guard":   {[]Peak{{94, 9}, {188, 4}}, 100, 94, 94, Identified},
		"candidates lie within 40 to 250":       {[]Peak{{39, 9}, {260, 5}, {520, 4}}, none, 39, none, Unrelated},
		"a strong difference is the pulse":      {[]Peak{{55, 31}, {155, 10}, {255, 3}}, 100, 55, 55, Identified},
		"unless it falls short of k1":           {[]Peak{{55, 30}, {155, 10}, {255, 2}}, 100, 155, 155, Identified},
		"or of k2":                              {[]Peak{{55, 40}, {155, 10}, {255, 4}}, 100, 155, 155, Identified},
		"the window before breaks a tie":        {[]Peak{{230, 9}, {130, 4}}, 100, 135, 130, Identified},
		"a tie without a window before remains": {[]Peak{{230, 9}, {130, 4}}, 100, none, none, Tied},
		"as does one that is far from it":       {[]Peak{{230, 9}, {130, 4}}, 100, 146, none, Tied},
	} {
		e := Explanation{PreviousPerMin: c.previous}
		if c.compression > 0 {
			e.CompressionsPerMin = []float64{c.compression}
		}
		got, outcome := identify(c.peaks, c.compression, DefaultParams().Search, &e)
		if outcome != c.outcome || got != c.want && !(math.IsNaN(got) && math.IsNaN(c.want)) {
			t.Errorf("%s: %g with outcome %d, want %g with %d; families %+v", name, got, outcome, c.want, c.outcome, e.Families)
		}
	}
}
