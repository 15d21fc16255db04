package report

import (
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/flow"
)

// leftOut adds the time that a result of CPR quality does not count, with the reasons, unless there is none.
func (d document) leftOut(quality *method.Result, base figure.Timebase) {
	times := quality.Tables["left-out"]()
	if times.Rows() == 0 {
		return
	}
	startsSec, endsSec, durationsSec, reasons := times[0].Numbers, times[1].Numbers, times[2].Numbers, times[3].Texts
	t := flow.Table{Columns: []flow.Column{
		flow.Right("From", 0.12), flow.Right("To", 0.12), flow.Right("Duration (s)", 0.14), {Share: 0.03}, flow.Left("Why", 0.59),
	}}
	for i, reason := range reasons {
		from, to := base.Format(startsSec[i], 1), base.Format(endsSec[i], 1)
		t.Rows = append(t.Rows, flow.Cells(from, to, figure.Fixed(durationsSec[i], 1), "", reason))
	}
	d.Heading("Time left out of the fraction and the pauses", 6*flow.Em)
	d.Table(t)
}
