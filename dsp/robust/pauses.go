package robust

import (
	"cmp"
	"math"
	"slices"
)

// A gap between two compressions is listed as a pause if its length is within these bounds.
const shortestListedSec, longestListedSec = 2, 20

// Pause is a break in the compressions of 2 to 20 s, as for two breaths or a rhythm check.
type Pause struct {
	// FromSec is the end of the compression before it, and ToSec the deepest point of the one after it.
	FromSec, ToSec float64
	// Row is the row whose window is centred on the pause, as the PPG shows it. Its finding is the pause's verdict.
	Row int
	// Beats is the number of the pulse's beats in it.
	Beats int
}

// listPauses finds the pauses between the compressions.
func (r *Result) listPauses() {
	if len(r.Windows) == 0 {
		return
	}
	rowAt := func(sec float64) int { return max(0, min(int(math.Round(sec-r.State.StartSec)), len(r.Windows)-1)) }
	beatsBefore := func(sec float64) int {
		n, _ := slices.BinarySearchFunc(r.Beats, sec, func(b Beat, sec float64) int { return cmp.Compare(b.TimeSec, sec) })
		return n
	}
	for i := 1; i < len(r.Compressions); i++ {
		p := Pause{FromSec: r.Compressions[i-1].EndSec, ToSec: r.Compressions[i].TimeSec}
		if length := p.ToSec - p.FromSec; length < shortestListedSec || length > longestListedSec {
			continue
		}
		delaySec := r.Windows[rowAt(p.ToSec)].DelaySec
		p.Row = rowAt((p.FromSec+p.ToSec)/2 + delaySec + WindowSec/2)
		p.Beats = beatsBefore(p.ToSec+delaySec) - beatsBefore(p.FromSec+delaySec)
		r.Pauses = append(r.Pauses, p)
	}
}
