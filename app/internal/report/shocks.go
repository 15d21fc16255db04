package report

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/flow"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/shocks"
)

// stripRoles has, for each pane of a shock's strip, the roles that may fill it.
var stripRoles = [][]method.Role{{method.ECG}, {method.TTI, method.Depth, method.Accel}, {method.ABP}}

// shocks adds a table of the case's shocks and a strip for each, unless it has none.
func (d document) shocks(ctx context.Context, q analysis) error {
	all := shocks.Of(q.Case, q.result, q.err)
	if len(all) == 0 {
		return nil
	}
	base := q.Timebase()
	t := flow.Table{Columns: []flow.Column{
		flow.Right("Shock", 0.06), flow.Right("Time", 0.12), flow.Right("Energy", 0.18),
		flow.Right("Pause before", 0.32), flow.Right("Pause after", 0.32),
	}}
	for _, s := range all {
		row := flow.Cells(strconv.Itoa(s.Number), base.Format(s.TimeSec, 1), s.EnergyText(), s.Before.Text(), s.After.Text())
		t.Rows = append(t.Rows, row)
	}
	d.Heading("Shocks", 6*flow.Em)
	d.Table(t)
	for _, s := range all {
		heading := fmt.Sprintf("Shock %d at %s, %s", s.Number, base.Format(s.TimeSec, 1), s.EnergyText())
		if err := d.shockStrip(ctx, q.Case, s, heading); err != nil {
			return err
		}
	}
	return nil
}

// shockStrip draws the ECG, the compressions and the arterial pressure around a shock, as far as they were recorded.
func (d document) shockStrip(ctx context.Context, c *cases.Case, s shocks.Shock, heading string) error {
	const frameHeight, paneHeight = 45, 52
	fromSec, toSec := s.TimeSec-reachSec(s.Before), s.TimeSec+reachSec(s.After)
	var panes []scene.Shown
	for _, roles := range stripRoles {
		if i, found := shocks.BestChannel(c, fromSec, toSec, roles...); found {
			panes = append(panes, scene.Shown{Pane: figure.Trace(c.Signal(i), c.Channels[i].Role().Hue())})
		}
	}
	if len(panes) == 0 {
		d.Paragraph(figure.Muted, heading+": no ECG, compressions or arterial pressure were recorded at this time.")
		return nil
	}
	v := d.viewOf(c, panes)
	v.FromSec, v.ToSec = fromSec, toSec
	v.Timebase = figure.Timebase{ZeroSec: s.TimeSec, Caption: "from shock " + strconv.Itoa(s.Number)}
	return d.View(ctx, heading, v, float64(frameHeight+paneHeight*len(panes)))
}

// reachSec returns how far a strip goes on one side of its shock: a little beyond the pause, within limits.
func reachSec(p shocks.Pause) float64 {
	const leastSec, mostSec, beyondSec = 10, 25, 3
	if math.IsNaN(p.Sec) {
		return leastSec
	}
	return max(leastSec, min(mostSec, p.Sec+beyondSec))
}
